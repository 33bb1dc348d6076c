#include "spline/bezier.h"

#include <algorithm>

#include "spline/blossom.h"
#include "spline/de_casteljau.h"

namespace spile {
namespace {

struct Extraction {
    int span;
    std::vector<double> shares;  // row k: the span's control points' shares in Bézier point k
};

// Bézier point k is the blossom at the span's start, degree - k times, and its end, k times.
void extract(const Knots& knots, int span, std::vector<double>& shares) {
    const int degree = knots.degree();
    std::array<double, Knots::max_degree> arguments{};
    shares.clear();
    for (int k = 0; k <= degree; ++k) {
        std::fill_n(arguments.begin(), degree - k, knots[span]);
        std::fill_n(arguments.begin() + degree - k, k, knots[span + 1]);
        const Basis row = blossom_weights(knots, span, arguments.data());
        shares.insert(shares.end(), row.values.begin(), row.values.begin() + degree + 1);
    }
}

std::vector<Extraction> extractions(const Knots& knots) {
    std::vector<Extraction> all;
    for (int span = knots.degree(); span < knots.basis_count(); ++span) {
        if (knots[span] < knots[span + 1]) {
            all.push_back({span, {}});
            extract(knots, span, all.back().shares);
        }
    }
    return all;
}

BezierPatch patch_of(const Surface& surface, const Extraction& in_u, const Extraction& in_v) {
    const Knots& u = surface.u_knots();
    const Knots& v = surface.v_knots();
    const int rows = u.degree() + 1;
    const int columns = v.degree() + 1;
    BezierPatch patch{u[in_u.span],
                      u[in_u.span + 1],
                      v[in_v.span],
                      v[in_v.span + 1],
                      u.degree(),
                      v.degree(),
                      std::vector<Vec4>(rows * columns)};
    for (int a = 0; a < rows; ++a) {
        const int row = u.point_index(in_u.span - u.degree() + a);
        for (int j = 0; j < columns; ++j) {
            Vec4 along_v;
            for (int b = 0; b < columns; ++b) {
                const int index = surface.index(row, v.point_index(in_v.span - v.degree() + b));
                along_v += weighted(surface.points()[index], surface.weights()[index] * in_v.shares[j * columns + b]);
            }
            for (int i = 0; i < rows; ++i) {
                patch.points[i * columns + j] += along_v * in_u.shares[i * rows + a];
            }
        }
    }
    return patch;
}

}  // namespace

Vec3 BezierPiece::point_at_fraction(double fraction) const {
    return split(fraction).second.points.front().point();
}

std::pair<BezierPiece, BezierPiece> BezierPiece::split(double fraction) const {
    std::pair<BezierPiece, BezierPiece> parts(*this, *this);
    parts.first.end = parts.second.start = start + (end - start) * fraction;
    subdivide(parts.first.points.data(), parts.second.points.data(), static_cast<int>(points.size()) - 1, 1, fraction);
    return parts;
}

double BezierPiece::reach_from_segment(const Vec3& from, const Vec3& to) const {
    double reach = 0.0;
    for (const Vec4& point : points) {
        reach = std::max(reach, distance_to_segment(point.point(), from, to));
    }
    return reach;
}

double BezierPiece::reach_from_chord() const {
    return reach_from_segment(points.front().point(), points.back().point());
}

std::pair<BezierPatch, BezierPatch> BezierPatch::halves(Direction direction) const {
    std::pair<BezierPatch, BezierPatch> parts(*this, *this);
    auto& [low, high] = parts;
    const int columns = v_degree + 1;
    if (direction == Direction::U) {
        low.u_end = high.u_start = (u_start + u_end) / 2.0;
        for (int j = 0; j <= v_degree; ++j) {
            subdivide(&low.points[j], &high.points[j], u_degree, columns, 0.5);
        }
    } else {
        low.v_end = high.v_start = (v_start + v_end) / 2.0;
        for (int i = 0; i <= u_degree; ++i) {
            subdivide(&low.points[i * columns], &high.points[i * columns], v_degree, 1, 0.5);
        }
    }
    return parts;
}

std::vector<BezierPiece> bezier_pieces(const Curve& curve) {
    const Knots& knots = curve.knots();
    const int order = curve.degree() + 1;
    std::vector<BezierPiece> pieces;
    std::vector<double> shares;
    for (int span = curve.degree(); span < knots.basis_count(); ++span) {
        if (knots[span] == knots[span + 1]) {
            continue;
        }
        extract(knots, span, shares);
        BezierPiece piece{knots[span], knots[span + 1], std::vector<Vec4>(order)};
        for (int j = 0; j < order; ++j) {
            const int index = knots.point_index(span - curve.degree() + j);
            const Vec4 point = weighted(curve.points()[index], curve.weights()[index]);
            for (int k = 0; k < order; ++k) {
                piece.points[k] += point * shares[k * order + j];
            }
        }
        pieces.push_back(std::move(piece));
    }
    return pieces;
}

std::vector<BezierPatch> bezier_patches(const Surface& surface) {
    const std::vector<Extraction> along_v = extractions(surface.v_knots());
    std::vector<BezierPatch> patches;
    for (const Extraction& in_u : extractions(surface.u_knots())) {
        for (const Extraction& in_v : along_v) {
            patches.push_back(patch_of(surface, in_u, in_v));
        }
    }
    return patches;
}

}  // namespace spile
