#pragma once

#include <vector>

#include "base/box_tree.h"
#include "spline/bezier.h"
#include "spline/curve_evaluator.h"

namespace spile {

struct CurveFoot {
    double parameter = 0.0;
    Vec3 point{};
    double distance = 0.0;
};

// Finds the closest point on the whole of a curve. Build one and ask it many times, from any thread.
class CurveProjector {
public:
    explicit CurveProjector(const Curve& curve);

    [[nodiscard]] CurveFoot closest(const Vec3& point) const;

private:
    // A nearly straight part of one span.
    struct Leaf {
        int span;
        double start;
        double end;
        CurveJet at_start;
        CurveJet at_end;
        double reach;         // from its chord
        double convex_reach;  // nearer than this, the distance has one minimum along the leaf
    };

    void add_leaves(const BezierPiece& piece, int span, int depth, std::vector<Box>& boxes);
    void improve(const Leaf& leaf, const Vec3& point, CurveFoot& best) const;
    [[nodiscard]] CurveFoot minimum_between(int span, double low, double high, double guess, const Vec3& point) const;

    CurveEvaluator evaluator_;
    std::vector<Leaf> leaves_;
    BoxTree tree_;
};

}  // namespace spile
