#include "spline/curve_projector.h"

#include <algorithm>
#include <limits>

namespace spile {
namespace {

constexpr int deepest_split = 10;
constexpr int samples_per_leaf = 8;

// Whether every leg of the control polygon is near the mean leg, so the piece is nearly a line at even speed.
bool is_nearly_straight(const BezierPiece& piece) {
    const int degree = static_cast<int>(piece.points.size()) - 1;
    const Vec3 mean_leg = (piece.points.back().point() - piece.points.front().point()) / degree;
    for (int j = 0; j < degree; ++j) {
        const Vec4& from = piece.points[j];
        const Vec4& to = piece.points[j + 1];
        if (distance(to.point() - from.point(), mean_leg) > 0.15 * norm(mean_leg) ||
            std::abs(to.w - from.w) > 0.2 * from.w) {
            return false;
        }
    }
    return true;
}

// Half the derivative of the squared distance.
double slope(const CurveJet& jet, const Vec3& point) {
    return dot(jet.point - point, jet.first);
}

void keep_nearer(CurveFoot& best, const CurveFoot& candidate) {
    if (candidate.distance < best.distance) {
        best = candidate;
    }
}

}  // namespace

CurveProjector::CurveProjector(const Curve& curve) : evaluator_(curve) {
    std::vector<Box> boxes;
    int span = 0;
    for (const BezierPiece& piece : bezier_pieces(curve)) {
        add_leaves(piece, span++, 0, boxes);
    }
    tree_ = BoxTree(boxes);
}

void CurveProjector::add_leaves(const BezierPiece& piece, int span, int depth, std::vector<Box>& boxes) {
    Box box;
    for (const Vec4& point : piece.points) {
        box.add(point.point());
    }
    const bool is_point = box.diagonal() <= 1e-13 * norm(box.centre());
    const bool straight = is_nearly_straight(piece);
    if (!straight && !is_point && depth < deepest_split) {
        const auto [first, second] = piece.split();
        add_leaves(first, span, depth + 1, boxes);
        add_leaves(second, span, depth + 1, boxes);
        return;
    }
    // The squared distance is convex while distance x |C''| < |C'|^2. A third of the sampled limit is safe.
    double convex_reach = straight ? std::numeric_limits<double>::max() : 0.0;
    for (const double fraction : {0.0, 0.25, 0.5, 0.75, 1.0}) {
        const CurveJet jet = evaluator_.jet_in_span(span, piece.start + (piece.end - piece.start) * fraction);
        const double bend = 3.0 * norm(jet.second);
        if (bend * convex_reach > squared_norm(jet.first)) {
            convex_reach = squared_norm(jet.first) / bend;
        }
    }
    leaves_.push_back({span, piece.start, piece.end, evaluator_.jet_in_span(span, piece.start),
                       evaluator_.jet_in_span(span, piece.end), piece.reach_from_chord(), convex_reach});
    boxes.push_back(box);
}

CurveFoot CurveProjector::closest(const Vec3& point) const {
    CurveFoot best{leaves_.front().start, leaves_.front().at_start.point, std::numeric_limits<double>::infinity()};
    tree_.search(point, best.distance, [&](int leaf) {
        improve(leaves_[leaf], point, best);
        return best.distance * best.distance;
    });
    return best;
}

void CurveProjector::improve(const Leaf& leaf, const Vec3& point, CurveFoot& best) const {
    const double to_chord = distance_to_segment(point, leaf.at_start.point, leaf.at_end.point);
    if (to_chord - leaf.reach >= best.distance) {
        return;
    }
    const int parts = to_chord + leaf.reach < leaf.convex_reach ? 1 : samples_per_leaf;
    double low = leaf.start;
    double low_slope = slope(leaf.at_start, point);
    keep_nearer(best, {low, leaf.at_start.point, distance(point, leaf.at_start.point)});
    for (int part = 1; part <= parts; ++part) {
        const double high = part == parts ? leaf.end : leaf.start + (leaf.end - leaf.start) * part / parts;
        const CurveJet jet = part == parts ? leaf.at_end : evaluator_.jet_in_span(leaf.span, high);
        const double high_slope = slope(jet, point);
        keep_nearer(best, {high, jet.point, distance(point, jet.point)});
        if (low_slope <= 0.0 && high_slope >= 0.0 && low_slope < high_slope) {
            const double share = std::clamp(low_slope / (low_slope - high_slope), 0.01, 0.99);
            keep_nearer(best, minimum_between(leaf.span, low, high, low + (high - low) * share, point));
        }
        low = high;
        low_slope = high_slope;
    }
}

// Newton's method on the slope, bisecting whenever a step would leave the bracket.
CurveFoot CurveProjector::minimum_between(int span, double low, double high, double guess, const Vec3& point) const {
    const double small_step = 1e-6 * (high - low);
    double t = guess;
    CurveJet jet = evaluator_.jet_in_span(span, t);
    for (int iteration = 0; iteration < 60; ++iteration) {
        const double value = slope(jet, point);
        (value < 0.0 ? low : high) = t;
        const double step = -value / (squared_norm(jet.first) + dot(jet.point - point, jet.second));
        const bool inside = t + step >= low && t + step <= high;
        if (inside && std::abs(step) <= small_step) {
            // What Taylor's formula leaves out of so short a step is below rounding.
            jet.point += (jet.first + jet.second * (step / 2.0)) * step;
            t += step;
            break;
        }
        t = inside ? t + step : (low + high) / 2.0;
        jet = evaluator_.jet_in_span(span, t);
    }
    return {t, jet.point, distance(point, jet.point)};
}

}  // namespace spile
