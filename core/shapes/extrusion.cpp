#include "shapes/extrusion.h"

#include <algorithm>

#include <fmt/core.h>

#include "base/box.h"
#include "base/input_error.h"
#include "base/number_text.h"
#include "mesh/tessellate.h"
#include "mesh/triangulate.h"
#include "shapes/chaining.h"
#include "shapes/curve_edit.h"
#include "shapes/transform.h"
#include "spline/refinement.h"

namespace spile {
namespace {

constexpr double largest_gap = 1e-4;     // mm between ends that count as meeting
constexpr double largest_warp = 1e-6;    // mm out of the plane
constexpr double checking_scale = 1e-5;  // of an outline's size: how finely it is checked for crossings

std::vector<Curve> chained_loops(const std::vector<Curve>& curves) {
    std::vector<Curve> loops = chained(curves, largest_gap).curves;
    for (const Curve& loop : loops) {
        if (const Vec3& end = loop.points().back(); end != loop.points().front()) {
            throw InputError(fmt::format("an outline is open at {}, {}, {}", rounded_text(end.x, 7),
                                         rounded_text(end.y, 7), rounded_text(end.z, 7)),
                             "Close it, or extrude it without caps");
        }
    }
    return loops;
}

// An outline's vertices in space, without repeats, and at least a triangle however coarse the tolerance.
std::vector<Vec3> vertices_of(const Curve& outline, double tolerance) {
    const double size = bounding_box(outline.points()).diagonal();
    std::vector<Vec3> points = tessellate(outline, size > 0.0 ? std::min(tolerance, size / 100.0) : tolerance).points;
    const auto same = [&](const Vec3& a, const Vec3& b) { return distance(a, b) <= 1e-9 * size; };
    points.erase(std::unique(points.begin(), points.end(), same), points.end());
    points.pop_back();
    return points;
}

Loop flattened(std::vector<Vec3> points, const Vec3& normal) {
    const Vec3 side = std::abs(normal.x) < 0.9 ? Vec3{1, 0, 0} : Vec3{0, 1, 0};
    const Vec3 x = normalized(side - normal * dot(side, normal));
    const Vec3 y = cross(normal, x);
    for (Vec3& point : points) {
        point = {dot(point, x), dot(point, y)};
    }
    return points;
}

void check_flat(const std::vector<Curve>& outlines, const Vec3& normal) {
    for (std::size_t k = 0; k < outlines.size(); ++k) {
        for (const Vec3& point : outlines[k].points()) {
            if (const double warp = std::abs(dot(point - outlines[0].points()[0], normal)); warp > largest_warp) {
                throw InputError(
                    fmt::format("the outlines are not in one plane: a control point of outline {} is {} mm off it",
                                k + 1, rounded_text(warp)),
                    "Flatten them, or extrude without caps");
            }
        }
    }
}

}  // namespace

Extrusion::Extrusion(const std::vector<Curve>& curves, const Vec3& by) : outlines_(chained_loops(curves)), by_(by) {
    if (outlines_.empty()) {
        throw InputError("there is no outline to extrude", "Give a closed curve");
    }
    normal_ = plane_normal(outlines_);
    check_flat(outlines_, normal_);
    const double rise = dot(direction_of(by, "extrusion"), normal_);
    if (std::abs(rise) < 1e-6) {
        throw InputError("the extrusion runs along the outline's plane", "Give a direction that leaves the plane");
    }
    normal_ = rise > 0.0 ? normal_ : -normal_;

    // Outlines that only come close may cross as polygons, so those are checked again more finely.
    const auto polygon = [&](int k, double scale) {
        const double size = std::max(bounding_box(outlines_[k].points()).diagonal(), largest_gap);
        return flattened(vertices_of(outlines_[k], scale * size), normal_);
    };
    const int count = static_cast<int>(outlines_.size());
    std::vector<Loop> loops(count);
    for (int k = 0; k < count; ++k) {
        loops[k] = polygon(k, checking_scale);
    }
    if (const std::vector<int> suspects = crossing_loops(loops); !suspects.empty()) {
        for (const int k : suspects) {
            loops[k] = polygon(k, checking_scale / 100.0);
        }
        check_simple(loops);
    }

    const std::vector<std::vector<int>> around = enclosing_loops(loops);
    std::vector<int> piece_of(count, -1);
    for (int k = 0; k < count; ++k) {
        const bool is_outer = around[k].size() % 2 == 0;
        if (is_outer != (signed_area(loops[k]) > 0.0)) {
            outlines_[k] = reversed(outlines_[k]);
        }
        if (is_outer) {
            piece_of[k] = static_cast<int>(pieces_.size());
            pieces_.push_back({k});
        }
    }
    for (int k = 0; k < count; ++k) {
        for (const int other : around[k]) {
            if (piece_of[other] >= 0 && around[other].size() + 1 == around[k].size()) {
                pieces_[piece_of[other]].push_back(k);
            }
        }
    }
}

TriangleMesh tessellate(const Extrusion& solid, double tolerance) {
    TriangleMesh mesh;
    std::vector<Loop> loops;
    // Outlines that come closer than the tolerance may cross as polygons, so finer ones are tried.
    for (int attempt = 0; mesh.triangles.empty(); ++attempt, tolerance /= 8.0) {
        loops.clear();
        mesh.vertices.clear();
        for (const Curve& outline : solid.outlines()) {
            const std::vector<Vec3> points = vertices_of(outline, tolerance);
            mesh.vertices.insert(mesh.vertices.end(), points.begin(), points.end());
            loops.push_back(flattened(points, solid.normal()));
        }
        try {
            mesh.triangles = triangulate(loops);
        } catch (const InputError&) {
            if (attempt == 4) {
                throw;
            }
        }
    }
    const int top = static_cast<int>(mesh.vertices.size());
    for (int k = 0; k < top; ++k) {
        mesh.vertices.push_back(mesh.vertices[k] + solid.by());
    }
    for (std::size_t k = 0, cap_size = mesh.triangles.size(); k < cap_size; ++k) {
        const auto [a, b, c] = mesh.triangles[k];
        mesh.triangles[k] = {a, c, b};
        mesh.triangles.push_back({a + top, b + top, c + top});
    }
    int first = 0;
    for (const Loop& loop : loops) {
        const int count = static_cast<int>(loop.size());
        for (int k = 0; k < count; ++k) {
            const int a = first + k;
            const int b = first + (k + 1) % count;
            mesh.triangles.insert(mesh.triangles.end(), {{a, b, b + top}, {a, b + top, a + top}});
        }
        first += count;
    }
    return mesh;
}

double volume(const Extrusion& solid) {
    constexpr int steps = 16;  // three-point Gauss rules to a span
    const double offset = std::sqrt(0.6) / 2.0;
    double sum = 0.0;
    for (const Curve& outline : solid.outlines()) {
        const auto swept_at = [&](double t) {
            const std::vector<Vec3> d = outline.derivatives_at(t, 1);
            return dot(cross(d[0] - outline.points()[0], d[1]), solid.by()) / 2.0;
        };
        const std::vector<double> breaks = outline.knots().breaks();
        for (std::size_t span = 0; span + 1 < breaks.size(); ++span) {
            const double step = (breaks[span + 1] - breaks[span]) / steps;
            for (int k = 0; k < steps; ++k) {
                const double t = breaks[span] + (k + 0.5) * step;
                sum +=
                    step * (5 * swept_at(t - offset * step) + 8 * swept_at(t) + 5 * swept_at(t + offset * step)) / 18;
            }
        }
    }
    return sum;
}

Vec3 plane_normal(const std::vector<Curve>& curves) {
    // The largest of `make(point - origin)` over all control points.
    const auto longest = [&](const auto& make) {
        Vec3 best;
        for (const Curve& curve : curves) {
            for (const Vec3& point : curve.points()) {
                const Vec3 made = make(point - curves.front().points().front());
                best = squared_norm(made) > squared_norm(best) ? made : best;
            }
        }
        return best;
    };
    const Vec3 axis = longest([](const Vec3& arm) { return arm; });
    const Vec3 normal = longest([&](const Vec3& arm) { return cross(axis, arm); });
    if (norm(normal) <= 1e-9 * squared_norm(axis)) {
        return {0, 0, 1};
    }
    const double largest =
        std::max({normal.x, normal.y, normal.z}, [](double a, double b) { return std::abs(a) < std::abs(b); });
    return normalized(normal / largest) + Vec3{};  // adding zero turns -0 into 0
}

}  // namespace spile
