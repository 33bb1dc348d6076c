#pragma once

#include <type_traits>
#include <vector>

#include "fit/search/draft.h"
#include "spline/curve_evaluator.h"

namespace spile::search {

// Calls `function` with the degree as a compile-time constant, so that its loops unroll.
template <class Function>
decltype(auto) with_degree(int degree, Function&& function) {
    switch (degree) {
        case 1:
            return function(std::integral_constant<int, 1>());
        case 2:
            return function(std::integral_constant<int, 2>());
        case 3:
            return function(std::integral_constant<int, 3>());
        case 4:
            return function(std::integral_constant<int, 4>());
        default:
            return function(std::integral_constant<int, highest_degree>());
    }
}

// Where a point meets the curve at a right angle, or the nearest end.
struct Foot {
    double parameter;  // on a loop it may lie past the seam
    int span;
    Vec3 offset;    // from the point to the curve, less any part along the tangent that is left over
    Vec3 velocity;  // of the curve
};

// A draft as one polynomial for each span, in powers of the fraction along it. The search's inner loop.
class Spans {
public:
    Spans() = default;
    explicit Spans(const Draft& draft) { load(draft); }

    // Reuses the memory.
    void load(const Draft& draft);

    [[nodiscard]] int count() const { return static_cast<int>(breaks_.size()) - 1; }
    [[nodiscard]] double start_of(int span) const { return breaks_[span]; }
    [[nodiscard]] double length_of(int span) const { return breaks_[span + 1] - breaks_[span]; }

    // `t` brought into the domain, with `span` walked to where it is.
    [[nodiscard]] double locate(double t, int& span) const;

    [[nodiscard]] Vec4 homogeneous_at(int span, double t) const;
    [[nodiscard]] Vec3 point_at(double t, int& span) const {
        t = locate(t, span);
        return homogeneous_at(span, t).point();
    }
    [[nodiscard]] CurveJet jet_at(int span, double t) const;

    // The jump in the highest derivative, over its factorial, where `span` starts.
    [[nodiscard]] Vec4 jump_at(int span) const;

    // Newton's method from `t`, until the distance is known to about `precision`.
    [[nodiscard]] Foot foot_of(const Vec3& point, double t, int span, double precision) const;

private:
    template <int Degree>
    [[nodiscard]] CurveJet jet(int span, double t) const;

    int degree_ = 3;
    bool loops_ = false;
    std::vector<double> breaks_;
    std::vector<double> inverse_lengths_;
    std::vector<Vec4> coefficients_;
};

// How hard the curve bends, in 1/mm. A sudden change of speed counts a little too, which makes a near-stop on
// a straight line as plain as a cusp.
inline double harshness(const CurveJet& jet) {
    constexpr double speed_share = 0.03;
    const double squared_speed = squared_norm(jet.first) + 1e-100;
    const double along = speed_share * dot(jet.first, jet.second);
    return std::sqrt((squared_norm(cross(jet.first, jet.second)) + along * along) / squared_speed) / squared_speed;
}

}  // namespace spile::search
