#include "spline/refinement.h"

#include <algorithm>

#include <fmt/core.h>

#include "base/input_error.h"
#include "spline/blossom.h"
#include "spline/control_points.h"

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

// One degree up, a blossom is the mean of the old ones that leave out one argument each.
Basis elevation_row(const Knots& old, const Knots& raised, int index) {
    const int span = old.span(raised[raised.span(raised[index])]);
    Basis row{span - old.degree(), {}};
    for (int left_out = 0; left_out < raised.degree(); ++left_out) {
        std::array<double, Knots::max_degree> arguments{};
        for (int k = 0; k < old.degree(); ++k) {
            arguments[k] = raised[index + 1 + k + (k >= left_out ? 1 : 0)];
        }
        const Basis part = blossom_weights(old, span, arguments.data());
        for (int j = 0; j <= old.degree(); ++j) {
            row.values[j] += part.values[j] / raised.degree();
        }
    }
    return row;
}

// Refines the middle index of an array of outer x old.count() x inner points.
std::vector<Vec4> refine_axis(const std::vector<Vec4>& points, const Knots& old, const Knots& finer, int outer,
                              int inner) {
    if (finer == old) {
        return points;
    }
    const bool raises = finer.degree() > old.degree();
    if (const Knots next = raises ? elevated(old, old.degree() + 1) : finer; next != finer) {
        return refine_axis(refine_axis(points, old, next, outer, inner), next, finer, outer, inner);
    }
    std::vector<Vec4> result(static_cast<std::size_t>(outer) * finer.count() * inner);
    for (int index = 0; index < finer.count(); ++index) {
        const Basis row = raises ? elevation_row(old, finer, index) : oslo_row(old, finer, index);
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

Volume refined(const Volume& volume, const std::array<Knots, 3>& finer) {
    const auto& [u, v, w] = volume.knots();
    std::vector<Vec4> net = to_homogeneous(volume.points(), volume.weights());
    net = refine_axis(net, u, finer[0], w.count(), v.count());
    net = refine_axis(net, v, finer[1], w.count() * finer[0].count(), 1);
    ControlPoints controls = to_control_points(refine_axis(net, w, finer[2], 1, finer[0].count() * finer[1].count()));
    return {finer, std::move(controls.points), std::move(controls.weights)};
}

Knots divided(const Knots& knots, int parts) {
    const std::vector<double> breaks = knots.breaks();
    std::vector<double> added;
    for (std::size_t span = 0; span + 1 < breaks.size(); ++span) {
        for (int part = 1; part < parts; ++part) {
            added.push_back(std::lerp(breaks[span], breaks[span + 1], static_cast<double>(part) / parts));
        }
    }
    return with_knots(knots, added);
}

Knots elevated(const Knots& knots, int degree) {
    if (degree <= knots.degree()) {
        return knots;
    }
    std::vector<double> values;
    for (const double knot : knots.breaks()) {
        values.insert(values.end(), knots.multiplicity(knot) + degree - knots.degree(), knot);
    }
    return {degree, std::move(values)};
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
