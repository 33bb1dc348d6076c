#include "ui/viewport/camera.h"

#include <array>

#include "base/units.h"

namespace spile::ui {
namespace {

constexpr double least_half_height = 1e-5;
constexpr double most_half_height = 1e9;

// Exact at right angles, so that a standard view looks exactly along an axis.
double cosine(double degrees) {
    const double value = std::cos(to_radians(degrees));
    return std::abs(value) < 1e-12 ? 0.0 : value;
}

double sine(double degrees) {
    return cosine(degrees - 90.0);
}

}  // namespace

Vec3 corner_of(const Box& box, int corner) {
    return {(corner & 1) != 0 ? box.high.x : box.low.x, (corner & 2) != 0 ? box.high.y : box.low.y,
            (corner & 4) != 0 ? box.high.z : box.low.z};
}

Vec3 Camera::toward_eye() const {
    return {cosine(elevation) * cosine(azimuth), cosine(elevation) * sine(azimuth), sine(elevation)};
}

Vec3 Camera::right() const {
    return {-sine(azimuth), cosine(azimuth), 0.0};
}

double Camera::eye_distance() const {
    return half_height / std::tan(to_radians(view_angle / 2.0));
}

Pixel Camera::project(const Vec3& point) const {
    return Projection(*this)(point);
}

Ray Camera::ray(const Pixel& pixel) const {
    const Vec3 point =
        focus + (right() * (pixel.x - width / 2.0) + up() * (height / 2.0 - pixel.y)) * millimetres_per_pixel();
    if (!perspective) {
        return {point, -toward_eye()};
    }
    const Vec3 eye = focus + toward_eye() * eye_distance();
    return {eye, normalized(point - eye)};
}

WorkPlane Camera::usable_plane(WorkPlane wanted) const {
    const Vec3 eye = toward_eye();
    if (std::abs(eye[normal_axis(wanted)]) > 0.12) {
        return wanted;
    }
    if (std::abs(eye.z) >= std::max(std::abs(eye.x), std::abs(eye.y))) {
        return WorkPlane::XY;
    }
    return std::abs(eye.x) > std::abs(eye.y) ? WorkPlane::YZ : WorkPlane::XZ;
}

std::optional<Vec3> Camera::on_plane(const Pixel& pixel, WorkPlane plane, const Vec3& through) const {
    const Ray sight = ray(pixel);
    const int axis = normal_axis(plane);
    if (std::abs(sight.direction[axis]) < 1e-6) {
        return std::nullopt;
    }
    const double along = (through[axis] - sight.origin[axis]) / sight.direction[axis];
    if (perspective && along <= 0.0) {
        return std::nullopt;
    }
    Vec3 point = sight.origin + sight.direction * along;
    point[axis] = through[axis];
    return point;
}

Vec3 Camera::on_axis(const Pixel& pixel, int axis, const Vec3& through) const {
    const Ray sight = ray(pixel);
    const Vec3 across = unit_vector(axis) - sight.direction * sight.direction[axis];
    Vec3 point = through;
    if (squared_norm(across) > 1e-4) {
        point[axis] += dot(sight.origin - through, across) / squared_norm(across);
    }
    return point;
}

void Camera::look_from(StandardView view) {
    static constexpr std::array<std::array<double, 2>, 7> angles{
        {{-90.0, 90.0}, {-90.0, 0.0}, {0.0, 0.0}, {-90.0, -90.0}, {90.0, 0.0}, {180.0, 0.0}, {-45.0, 35.264}}};
    azimuth = angles[static_cast<int>(view)][0];
    elevation = angles[static_cast<int>(view)][1];
}

void Camera::orbit(double across, double down) {
    constexpr double degrees_per_pixel = 0.4;
    azimuth -= across * degrees_per_pixel;
    elevation = std::clamp(elevation + down * degrees_per_pixel, -90.0, 90.0);
}

void Camera::pan(double across, double down) {
    focus += (up() * down - right() * across) * millimetres_per_pixel();
}

void Camera::zoom(double factor, const Pixel& fixed) {
    pan(width / 2.0 - fixed.x, height / 2.0 - fixed.y);
    half_height = std::clamp(half_height / factor, least_half_height, most_half_height);
    pan(fixed.x - width / 2.0, fixed.y - height / 2.0);
}

void Camera::frame(const Box& box) {
    if (box.is_empty()) {
        return;
    }
    focus = box.centre();
    constexpr double legend_width = 135.0;  // pixels, kept free on both sides
    const double usable_width = std::clamp(1.25 * (width - 2.0 * legend_width), 0.75 * width, width);
    double needed = 0.0;
    for (int corner = 0; corner < 8; ++corner) {
        const Vec3 offset = corner_of(box, corner) - focus;
        const double reach =
            std::max(std::abs(dot(offset, up())), std::abs(dot(offset, right())) * height / usable_width);
        const double nearer = perspective ? dot(offset, toward_eye()) * half_height / eye_distance() : 0.0;
        needed = std::max(needed, reach * 1.25 + nearer);
    }
    if (needed > 0.0) {
        half_height = std::clamp(needed, least_half_height, most_half_height);
    }
}

Projection::Projection(const Camera& camera)
    : camera_(camera),
      right_(camera.right()),
      up_(camera.up()),
      toward_eye_(camera.toward_eye()),
      eye_distance_(camera.eye_distance()) {}

Pixel Projection::operator()(const Vec3& point) const {
    const Vec3 offset = point - camera_.focus;
    double scale = 1.0 / camera_.millimetres_per_pixel();
    if (camera_.perspective) {
        const double depth = eye_distance_ - dot(offset, toward_eye_);
        if (depth <= 0.0) {
            return {-1e7, -1e7};
        }
        scale *= eye_distance_ / depth;
    }
    return {camera_.width / 2.0 + dot(offset, right_) * scale, camera_.height / 2.0 - dot(offset, up_) * scale};
}

}  // namespace spile::ui
