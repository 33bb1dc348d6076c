#include "spline/refinement.h"

#include <algorithm>

#include <fmt/core.h>

#include "base/input_error.h"
#include "spline/blossom.h"

namespace spile {
namespace {

// The old control points' shares in new point `index`: the old blossom at that point's inner knots.
Basis oslo_row(const Knots& old, const Knots& finer, int index) {
    const int degree = old.degree();
    const bool closes = old.is_periodic() && !finer.is_periodic() && index == finer.count() - 1 && finer.is_clamped() &&
                        finer.start() == old.start() && finer.end() == old.end() &&
                        old.multiplicity(old.start()) <= degree;
    if (closes) {
        index = 0;  // so that both ends are the very same point
    }
    while (finer.is_periodic() && index < degree) {
        index += finer.count();
    }
    const bool wraps = finer.is_periodic() && finer[index] >= finer.end();
    const auto knot = [&](int at) { return wraps ? finer.start() + (finer[at] - finer.end()) : finer[at]; };

    std::array<double, Knots::max_degree> arguments{};
    for (int k = 0; k < degree; ++k) {
        arguments[k] = knot(index + 1 + k);
    }
    return blossom_weights(old, old.span(finer[finer.span(knot(index))]), arguments.data());
}

// Refines the middle index of an array of outer x old.count() x inner points.
std::vector<Vec4> refine_axis(const std::vector<Vec4>& points, const Knots& old, const Knots& finer, int outer,
                              int inner) {
    if (finer == old) {
        return points;
    }
    std::vector<Vec4> result(static_cast<std::size_t>(outer) * finer.count() * inner);
    for (int index = 0; index < finer.count(); ++index) {
        const Basis row = oslo_row(old, finer, index);
        for (int j = 0; j <= old.degree(); ++j) {
            const int source = old.point_index(row.first + j);
            for (int a = 0; a < outer; ++a) {
                for (int b = 0; b < inner; ++b) {
                    result[(a * finer.count() + index) * inner + b] +=
                        points[(a * old.count() + source) * inner + b] * row.values[j];
                }
            }
        }
    }
    return result;
}

}  // namespace

Curve refined(const Curve& curve, const Knots& finer) {
    if (finer == curve.knots()) {
        return curve;
    }
    return Curve::from_homogeneous(finer, refine_axis(curve.homogeneous_points(), curve.knots(), finer, 1, 1));
}

Surface refined(const Surface& surface, const Knots& finer_u, const Knots& finer_v) {
    if (finer_u == surface.u_knots() && finer_v == surface.v_knots()) {
        return surface;
    }
    const std::vector<Vec4> half =
        refine_axis(surface.homogeneous_points(), surface.u_knots(), finer_u, 1, surface.v_knots().count());
    return Surface::from_homogeneous(finer_u, finer_v,
                                     refine_axis(half, surface.v_knots(), finer_v, finer_u.count(), 1));
}

Knots with_knots(const Knots& knots, std::span<const double> added) {
    std::vector<double> values = knots.is_periodic() ? knots.period() : knots.values();
    for (const double knot : added) {
        if (!(knot >= knots.start() && knot <= knots.end())) {
            throw InputError(fmt::format("the knot {} is outside the spline", knot),
                             fmt::format("Give one from {} to {}", knots.start(), knots.end()));
        }
        values.push_back(knot);
    }
    std::sort(values.begin(), values.end());
    return knots.is_periodic() ? Knots::periodic(knots.degree(), values) : Knots(knots.degree(), std::move(values));
}

Curve with_knots(const Curve& curve, std::span<const double> added) {
    return refined(curve, with_knots(curve.knots(), added));
}

Surface with_knots(const Surface& surface, Direction direction, std::span<const double> added) {
    const Knots finer = with_knots(surface.knots(direction), added);
    return direction == Direction::U ? refined(surface, finer, surface.v_knots())
                                     : refined(surface, surface.u_knots(), finer);
}

Knots clamped(const Knots& knots) {
    return trimmed(knots, knots.start(), knots.end());
}

Curve clamped(const Curve& curve) {
    return refined(curve, clamped(curve.knots()));
}

Surface clamped(const Surface& surface) {
    return refined(surface, clamped(surface.u_knots()), clamped(surface.v_knots()));
}

Knots trimmed(const Knots& knots, double from, double to) {
    if (!(knots.start() <= from && from < to && to <= knots.end())) {
        throw InputError(fmt::format("{} to {} is not a part of the spline", from, to),
                         fmt::format("Give a rising pair of parameters from {} to {}", knots.start(), knots.end()));
    }
    const std::vector<double>& all = knots.values();
    std::vector<double> values(knots.degree() + 1, from);
    values.insert(values.end(), std::upper_bound(all.begin(), all.end(), from),
                  std::lower_bound(all.begin(), all.end(), to));
    values.insert(values.end(), knots.degree() + 1, to);
    return {knots.degree(), std::move(values)};
}

Curve trimmed(const Curve& curve, double from, double to) {
    return refined(curve, trimmed(curve.knots(), from, to));
}

}  // namespace spile
