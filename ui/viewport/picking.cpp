#include "ui/viewport/picking.h"

namespace spile::ui {
namespace {

Vec3 flat(const Pixel& pixel) {
    return {pixel.x, pixel.y, 0.0};
}

bool may_be_under(const Graphic& graphic, const Projection& project, const Pixel& pixel) {
    if (graphic.points.empty() || !graphic.style.pickable) {
        return false;
    }
    Box on_screen;
    for (int corner = 0; corner < 8; ++corner) {
        const Pixel at = project(corner_of(graphic.bounds, corner));
        if (at.x <= -1e7) {
            return true;
        }
        on_screen.add(flat(at));
    }
    return on_screen.squared_distance_to(flat(pixel)) <= pick_radius * pick_radius;
}

void keep_better(std::optional<Hit>& best, const Hit& hit) {
    if (!best || hit.beats(*best)) {
        best = hit;
    }
}

// Calls `visit` with the indices at the ends of each line. A dot is a line from a point to itself.
template <class Visit>
void for_each_line(const Graphic& graphic, const Visit& visit) {
    const std::size_t reach = graphic.form == Graphic::Form::Dots ? 0 : 1;
    const std::size_t stride = graphic.form == Graphic::Form::Segments ? 2 : 1;
    for (std::size_t i = 0; i + reach < graphic.points.size(); i += stride) {
        visit(i, i + reach);
    }
}

void pick_lines(const Graphic& graphic, const Projection& project, const Pixel& pixel, std::optional<Hit>& best) {
    for_each_line(graphic, [&](std::size_t a, std::size_t b) {
        const Vec3 from = flat(project(graphic.points[a]));
        const Vec3 to = flat(project(graphic.points[b]));
        const double fraction = fraction_along_segment(flat(pixel), from, to);
        const double pixels = distance(lerp(from, to, fraction), flat(pixel));
        if (pixels > pick_radius) {
            return;
        }
        Hit hit{.point = lerp(graphic.points[a], graphic.points[b], fraction), .form = graphic.form, .pixels = pixels};
        if (!graphic.values.empty()) {
            hit.value = std::lerp(graphic.values[a], graphic.values[b], fraction);
        }
        if (!graphic.items.empty()) {
            hit.item = graphic.items[b];
        }
        keep_better(best, hit);
    });
}

// Möller and Trumbore's ray test.
void pick_triangles(const Graphic& graphic, const Camera& camera, const Pixel& pixel, std::optional<Hit>& best) {
    const Ray ray = camera.ray(pixel);
    for (const auto& [a, b, c] : graphic.triangles) {
        const Vec3 first = graphic.points[b] - graphic.points[a];
        const Vec3 second = graphic.points[c] - graphic.points[a];
        const Vec3 across = cross(ray.direction, second);
        const double determinant = dot(first, across);
        if (determinant == 0.0) {
            continue;
        }
        const Vec3 offset = ray.origin - graphic.points[a];
        const Vec3 turned = cross(offset, first);
        const double u = dot(offset, across) / determinant;
        const double v = dot(ray.direction, turned) / determinant;
        const double depth = dot(second, turned) / determinant;
        if (u < -1e-9 || v < -1e-9 || u + v > 1.0 + 1e-9 || (camera.perspective && depth <= 0.0)) {
            continue;
        }
        Hit hit{.point = graphic.points[a] + first * u + second * v, .form = graphic.form, .depth = depth};
        if (!graphic.values.empty()) {
            hit.value = graphic.values[a] * (1.0 - u - v) + graphic.values[b] * u + graphic.values[c] * v;
        }
        if (!graphic.items.empty()) {
            hit.item = graphic.items[a];
        }
        keep_better(best, hit);
    }
}

}  // namespace

bool Hit::beats(const Hit& other) const {
    const bool is_face = form == Graphic::Form::Triangles;
    if (is_face != (other.form == Graphic::Form::Triangles)) {
        return !is_face;
    }
    // A dot on a line could otherwise never be picked.
    const auto rank = [](const Hit& hit) { return hit.pixels - (hit.form == Graphic::Form::Dots ? 2.0 : 0.0); };
    return is_face ? depth < other.depth : rank(*this) < rank(other) - 0.01;
}

std::optional<Hit> pick(const Drawing& drawing, const Camera& camera, const Pixel& pixel) {
    const Projection project(camera);
    std::optional<Hit> best;
    for (const SharedGraphic& graphic : drawing.graphics) {
        if (!may_be_under(*graphic, project, pixel)) {
            continue;
        }
        if (graphic->form == Graphic::Form::Triangles) {
            pick_triangles(*graphic, camera, pixel, best);
        } else {
            pick_lines(*graphic, project, pixel, best);
        }
    }
    return best;
}

std::optional<int> pick_point(std::span<const Vec3> points, const Camera& camera, const Pixel& pixel, double radius) {
    const Projection project(camera);
    std::optional<int> nearest;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const double pixels = pixels_between(project(points[i]), pixel);
        if (pixels < radius) {
            radius = pixels;
            nearest = static_cast<int>(i);
        }
    }
    return nearest;
}

bool SelectionBox::contains(const Pixel& pixel) const {
    return (pixel.x - from.x) * (pixel.x - to.x) <= 0.0 && (pixel.y - from.y) * (pixel.y - to.y) <= 0.0;
}

// Clips the segment to each pair of sides in turn.
bool SelectionBox::touches(const Pixel& a, const Pixel& b) const {
    double enters = 0.0;
    double leaves = 1.0;
    for (int axis = 0; axis < 2; ++axis) {
        const double run = flat(b)[axis] - flat(a)[axis];
        const double to_one_side = flat(from)[axis] - flat(a)[axis];
        const double to_other_side = flat(to)[axis] - flat(a)[axis];
        if (run != 0.0) {
            enters = std::max(enters, std::min(to_one_side / run, to_other_side / run));
            leaves = std::min(leaves, std::max(to_one_side / run, to_other_side / run));
        } else if (to_one_side * to_other_side > 0.0) {
            return false;
        }
    }
    return enters <= leaves;
}

bool SelectionBox::takes(const Drawing& drawing, const Camera& camera) const {
    const Projection project(camera);
    bool touched = false;
    bool enclosed = true;
    for (const SharedGraphic& graphic : drawing.graphics) {
        if (!graphic->style.pickable) {
            continue;
        }
        const auto visit = [&](std::size_t a, std::size_t b) {
            const Pixel start = project(graphic->points[a]);
            const Pixel end = project(graphic->points[b]);
            touched = touched || touches(start, end);
            enclosed = enclosed && contains(start) && contains(end);
        };
        if (graphic->form != Graphic::Form::Triangles) {
            for_each_line(*graphic, visit);
        }
        for (const auto& [a, b, c] : graphic->triangles) {
            visit(a, b);
            visit(b, c);
            visit(c, a);
        }
    }
    return is_crossing() ? touched || pick(drawing, camera, from).has_value() : touched && enclosed;
}

}  // namespace spile::ui
