#pragma once

#include <algorithm>
#include <cmath>

namespace spile {

// A point or a direction. Lengths are millimetres; a flat shape has z = 0.
struct Vec3 {
    double x = 0.0;
    double y = 0.0;
    double z = 0.0;

    constexpr double& operator[](int axis) { return axis == 0 ? x : (axis == 1 ? y : z); }
    constexpr double operator[](int axis) const { return axis == 0 ? x : (axis == 1 ? y : z); }
    friend constexpr bool operator==(const Vec3&, const Vec3&) = default;

    friend constexpr Vec3 operator+(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
    friend constexpr Vec3 operator-(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend constexpr Vec3 operator-(const Vec3& a) { return {-a.x, -a.y, -a.z}; }
    friend constexpr Vec3 operator*(const Vec3& a, double s) { return {a.x * s, a.y * s, a.z * s}; }
    friend constexpr Vec3 operator*(double s, const Vec3& a) { return a * s; }
    friend constexpr Vec3 operator/(const Vec3& a, double s) { return {a.x / s, a.y / s, a.z / s}; }
    constexpr Vec3& operator+=(const Vec3& other) { return *this = *this + other; }
    constexpr Vec3& operator-=(const Vec3& other) { return *this = *this - other; }
    constexpr Vec3& operator*=(double s) { return *this = *this * s; }
};

constexpr double dot(const Vec3& a, const Vec3& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

constexpr Vec3 cross(const Vec3& a, const Vec3& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

constexpr double squared_norm(const Vec3& a) {
    return dot(a, a);
}

inline double norm(const Vec3& a) {
    return std::sqrt(dot(a, a));
}

inline double distance(const Vec3& a, const Vec3& b) {
    return norm(a - b);
}

// The zero vector stays zero.
inline Vec3 normalized(const Vec3& a) {
    const double length = norm(a);
    return length > 0.0 ? a / length : Vec3{};
}

constexpr Vec3 lerp(const Vec3& a, const Vec3& b, double fraction) {
    return a + (b - a) * fraction;
}

// In radians, from 0 to pi.
inline double angle_between(const Vec3& a, const Vec3& b) {
    return std::atan2(norm(cross(a, b)), dot(a, b));
}

inline bool is_finite(const Vec3& a) {
    return std::isfinite(a.x) && std::isfinite(a.y) && std::isfinite(a.z);
}

// How far along the segment, from 0 to 1, its nearest point to `point` lies.
inline double fraction_along_segment(const Vec3& point, const Vec3& from, const Vec3& to) {
    const double squared_length = squared_norm(to - from);
    return squared_length > 0.0 ? std::clamp(dot(point - from, to - from) / squared_length, 0.0, 1.0) : 0.0;
}

inline double distance_to_segment(const Vec3& point, const Vec3& from, const Vec3& to) {
    return distance(point, lerp(from, to, fraction_along_segment(point, from, to)));
}

// A homogeneous point: x, y and z are already multiplied by the weight w.
struct Vec4 {
    double x = 0.0;
    double y = 0.0;
    double z = 0.0;
    double w = 0.0;

    [[nodiscard]] constexpr Vec3 xyz() const { return {x, y, z}; }
    [[nodiscard]] constexpr Vec3 point() const { return xyz() / w; }
    friend constexpr bool operator==(const Vec4&, const Vec4&) = default;

    friend constexpr Vec4 operator+(const Vec4& a, const Vec4& b) {
        return {a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w};
    }
    friend constexpr Vec4 operator-(const Vec4& a, const Vec4& b) {
        return {a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w};
    }
    friend constexpr Vec4 operator*(const Vec4& a, double s) { return {a.x * s, a.y * s, a.z * s, a.w * s}; }
    friend constexpr Vec4 operator*(double s, const Vec4& a) { return a * s; }
    constexpr Vec4& operator+=(const Vec4& other) { return *this = *this + other; }
};

constexpr Vec4 weighted(const Vec3& point, double weight) {
    return {point.x * weight, point.y * weight, point.z * weight, weight};
}

constexpr Vec4 lerp(const Vec4& a, const Vec4& b, double fraction) {
    return a + (b - a) * fraction;
}

}  // namespace spile
