#include "fit/interpolate.h"

#include <algorithm>

#include <fmt/core.h>

#include "base/input_error.h"
#include "fit/sampled_basis.h"

namespace spile {
namespace {

std::vector<double> given_parameters(const Interpolation& options, std::size_t point_count) {
    const std::size_t needed = point_count + (options.closed ? 1 : 0);
    if (options.parameters.size() != needed) {
        throw InputError(fmt::format("there are {} parameters for {} points", options.parameters.size(), point_count),
                         fmt::format("Give {}", needed));
    }
    return options.parameters;
}

std::vector<double> parameters_along(std::span<const Vec3> points, const Interpolation& options) {
    return options.parameters.empty() ? spaced_parameters(points, options.spacing, options.closed)
                                      : given_parameters(options, points.size());
}

std::vector<double> parameters_along(std::span<const Vec3> points, int v_count, Direction along,
                                     const Interpolation& options) {
    check_grid(points.size(), v_count);
    return options.parameters.empty()
               ? grid_parameters(points, v_count, along, options.spacing, options.closed)
               : given_parameters(options, along == Direction::U ? points.size() / v_count : v_count);
}

EndCondition end_condition(const Interpolation& options, const std::optional<Vec3>& tangent = {}) {
    if (!tangent) {
        return options.natural_ends ? EndCondition::Natural : EndCondition::NotAKnot;
    }
    if (options.closed) {
        throw InputError("a closed curve has no ends to take a tangent", "Leave the tangent out, or the curve open");
    }
    if (!(norm(*tangent) > 0.0) || !is_finite(*tangent)) {
        throw InputError("an end tangent has no direction", "Give a vector that is not zero");
    }
    return EndCondition::Tangent;
}

Collocation collocation_for(std::span<const double> parameters, const Interpolation& options) {
    return {parameters, options.degree, options.closed, end_condition(options), end_condition(options)};
}

// Each point of the grid at the place of its equation, and zeros for the end conditions.
std::vector<Vec3> arranged(std::vector<Vec3> points, int v_count, const Collocation& u, const Collocation& v) {
    const std::size_t width = v.knots().count();
    const std::size_t size = u.knots().count() * width;
    if (size == points.size()) {
        std::rotate(points.begin(), points.end() - u.equation_of(0) * width, points.end());
        for (auto row = points.begin(); row != points.end(); row += v_count) {
            std::rotate(row, row + (v_count - v.equation_of(0)), row + v_count);
        }
        return points;
    }
    std::vector<Vec3> net(size);
    for (std::size_t i = 0; i < points.size() / v_count; ++i) {
        for (int j = 0; j < v_count; ++j) {
            net[u.equation_of(i) * width + v.equation_of(j)] = points[i * v_count + j];
        }
    }
    return net;
}

void check_progressive(const Interpolation& options) {
    if (options.natural_ends && !options.closed) {
        throw InputError("progressive interpolation cannot give natural ends", "Use the direct method");
    }
}

// Corrects `net` until `evaluate(net)` meets `points`. `control_of(k)` is the control point that follows point k.
template <class Evaluate, class ControlOf>
std::vector<double> iterate(std::span<const Vec3> points, std::vector<Vec3>& net, const Iteration& iteration,
                            const Progress& progress, Evaluate evaluate, ControlOf control_of) {
    for (std::size_t k = 0; k < points.size(); ++k) {
        net[control_of(k)] = points[k];
    }
    std::vector<double> history;
    while (true) {
        const std::vector<Vec3> reached = evaluate(net);
        double worst = 0.0;
        for (std::size_t k = 0; k < points.size(); ++k) {
            worst = std::max(worst, squared_norm(points[k] - reached[k]));
        }
        history.push_back(std::sqrt(worst));
        if (history.back() <= iteration.tolerance || std::ssize(history) >= iteration.limit) {
            return history;
        }
        progress.report(static_cast<double>(history.size()) / iteration.limit, "Interpolating");
        for (std::size_t k = 0; k < points.size(); ++k) {
            net[control_of(k)] += points[k] - reached[k];
        }
    }
}

}  // namespace

InterpolatedCurve interpolate_curve(std::span<const Vec3> points, const Interpolation& options,
                                    const EndTangents& tangents) {
    std::vector<double> parameters = parameters_along(points, options);
    const Collocation collocation(parameters, options.degree, options.closed, end_condition(options, tangents.start),
                                  end_condition(options, tangents.end));
    std::vector<Vec3> net(collocation.knots().count());
    for (std::size_t i = 0; i < points.size(); ++i) {
        net[collocation.equation_of(i)] = points[i];
    }
    // An end takes the speed of the chord beside it.
    const auto velocity = [&](const Vec3& direction, std::size_t chord) {
        return normalized(direction) * distance(points[chord], points[chord + 1]) /
               (parameters[chord + 1] - parameters[chord]);
    };
    if (tangents.start) {
        net.front() = velocity(*tangents.start, 0);
    }
    if (tangents.end) {
        net.back() = velocity(*tangents.end, points.size() - 2);
    }
    collocation.solve(std::span(net));
    if (!options.closed) {  // exactly, so that curves made to meet do
        net.front() = points.front();
        net.back() = points.back();
    }
    return {Curve(collocation.knots(), std::move(net)), std::move(parameters)};
}

InterpolatedSurface interpolate_grid(std::vector<Vec3> points, int v_count, const Interpolation& along_u,
                                     const Interpolation& along_v) {
    std::vector<double> u_parameters = parameters_along(points, v_count, Direction::U, along_u);
    std::vector<double> v_parameters = parameters_along(points, v_count, Direction::V, along_v);
    const Collocation u = collocation_for(u_parameters, along_u);
    const Collocation v = collocation_for(v_parameters, along_v);

    std::vector<Vec3> net = arranged(std::move(points), v_count, u, v);
    const std::size_t width = v.knots().count();
    for (std::size_t row = 0; row < net.size(); row += width) {
        v.solve(std::span(net).subspan(row, width));
    }
    u.solve(std::span(net), width);
    return {Surface(u.knots(), v.knots(), std::move(net)), std::move(u_parameters), std::move(v_parameters)};
}

InterpolatedCurve interpolate_curve_progressively(std::span<const Vec3> points, const Interpolation& options,
                                                  const Iteration& iteration, const Progress& progress) {
    check_progressive(options);
    std::vector<double> parameters = parameters_along(points, options);
    const Collocation collocation = collocation_for(parameters, options);
    const SampledBasis basis(collocation.knots(), std::span(parameters).first(points.size()));
    std::vector<Vec3> net(points.size());
    std::vector<double> history = iterate(
        points, net, iteration, progress, [&](const std::vector<Vec3>& controls) { return basis.evaluate(controls); },
        [&](std::size_t k) { return collocation.equation_of(k); });
    return {Curve(collocation.knots(), std::move(net)), std::move(parameters), std::move(history)};
}

InterpolatedSurface interpolate_grid_progressively(std::span<const Vec3> points, int v_count,
                                                   const Interpolation& along_u, const Interpolation& along_v,
                                                   const Iteration& iteration, const Progress& progress) {
    check_progressive(along_u);
    check_progressive(along_v);
    std::vector<double> u_parameters = parameters_along(points, v_count, Direction::U, along_u);
    std::vector<double> v_parameters = parameters_along(points, v_count, Direction::V, along_v);
    const Collocation u = collocation_for(u_parameters, along_u);
    const Collocation v = collocation_for(v_parameters, along_v);
    const SampledBasis u_basis(u.knots(), std::span(u_parameters).first(points.size() / v_count));
    const SampledBasis v_basis(v.knots(), std::span(v_parameters).first(v_count));
    std::vector<Vec3> net(points.size());
    std::vector<double> history = iterate(
        points, net, iteration, progress,
        [&](const std::vector<Vec3>& controls) { return evaluate_grid(u_basis, v_basis, controls); },
        [&](std::size_t k) { return u.equation_of(k / v_count) * v_count + v.equation_of(k % v_count); });
    return {Surface(u.knots(), v.knots(), std::move(net)), std::move(u_parameters), std::move(v_parameters),
            std::move(history)};
}

}  // namespace spile
