#pragma once

#include <utility>
#include <vector>

#include "spline/curve.h"
#include "spline/surface.h"

namespace spile {

// One span of a curve. It lies inside the convex hull of its points, which is what bounds are proved from.
struct BezierPiece {
    double start = 0.0;  // the curve's parameters at the two ends
    double end = 1.0;
    std::vector<Vec4> points{};

    [[nodiscard]] Vec3 point_at_fraction(double fraction) const;
    [[nodiscard]] std::pair<BezierPiece, BezierPiece> split(double fraction = 0.5) const;

    // An upper bound on the piece's distance from a segment, and from its own chord.
    [[nodiscard]] double reach_from_segment(const Vec3& from, const Vec3& to) const;
    [[nodiscard]] double reach_from_chord() const;
};

// One span of a surface, with v running fastest.
struct BezierPatch {
    double u_start = 0.0;
    double u_end = 1.0;
    double v_start = 0.0;
    double v_end = 1.0;
    int u_degree = 1;
    int v_degree = 1;
    std::vector<Vec4> points{};

    [[nodiscard]] const Vec4& point(int i, int j) const { return points[i * (v_degree + 1) + j]; }
    [[nodiscard]] std::pair<BezierPatch, BezierPatch> halves(Direction direction) const;
};

// Bézier extraction: one element for each non-empty span, in order.
[[nodiscard]] std::vector<BezierPiece> bezier_pieces(const Curve& curve);
[[nodiscard]] std::vector<BezierPatch> bezier_patches(const Surface& surface);

}  // namespace spile
