#include "fit/collocation.h"

#include <cmath>

#include <fmt/core.h>

#include "base/input_error.h"
#include "spline/basis.h"

namespace spile {
namespace {

// The orders of the derivatives that an end condition fixes.
std::vector<int> fixed_orders(EndCondition condition, int degree) {
    std::vector<int> orders;
    if (condition == EndCondition::Tangent) {
        orders.push_back(1);
    } else if (condition == EndCondition::Natural) {
        for (int order = degree / 2 + 1; order <= 2 * (degree / 2); ++order) {
            orders.push_back(order);
        }
    }
    return orders;
}

int condition_count(EndCondition condition, int degree) {
    return static_cast<int>(fixed_orders(condition, degree).size());
}

void check(std::span<const double> parameters, int degree, bool closed) {
    if (degree < 1 || degree > Knots::max_degree) {
        throw InputError(fmt::format("the degree is {}", degree), fmt::format("Give 1 to {}", Knots::max_degree));
    }
    if (parameters.size() < (closed ? 4 : 2)) {
        throw InputError(closed ? "a closed spline needs at least 3 points" : "a spline needs at least 2 points",
                         "Add points");
    }
    for (std::size_t i = 1; i < parameters.size(); ++i) {
        if (!(parameters[i] > parameters[i - 1]) || !std::isfinite(parameters[i] - parameters[i - 1])) {
            throw InputError(fmt::format("parameter {} is not above the one before", i + 1),
                             "Give finite parameters that rise");
        }
    }
}

Knots periodic_knots(std::span<const double> parameters, int degree) {
    const int count = static_cast<int>(parameters.size()) - 1;
    std::vector<double> period(parameters.begin(), parameters.end());
    if (degree % 2 == 0) {
        for (int i = 1; i <= count; ++i) {
            period[i] = 0.5 * (parameters[i - 1] + parameters[i]);
        }
        period.front() = period.back() - (parameters.back() - parameters.front());
    }
    return Knots::periodic(degree, period);
}

Knots open_knots(std::span<const double> parameters, int degree, EndCondition at_start, EndCondition at_end) {
    const int count = static_cast<int>(parameters.size());
    const bool has_tangent = at_start == EndCondition::Tangent || at_end == EndCondition::Tangent;
    if (has_tangent && degree == 1) {
        throw InputError("a spline of degree 1 cannot take an end tangent", "Raise the degree");
    }
    while (count + condition_count(at_start, degree) + condition_count(at_end, degree) <= degree ||
           (count <= degree / 2 && !has_tangent)) {
        --degree;
    }
    // Each condition at an end gives back one of the degree / 2 knots that not-a-knot leaves out there.
    const bool odd = degree % 2 == 1;
    const int first = (odd ? 1 : 0) + degree / 2 - condition_count(at_start, degree);
    const int last = count - 2 - degree / 2 + condition_count(at_end, degree);
    std::vector<double> values(degree + 1, parameters.front());
    for (int i = first; i <= last; ++i) {
        values.push_back(odd ? parameters[i] : 0.5 * (parameters[i] + parameters[i + 1]));
    }
    values.insert(values.end(), degree + 1, parameters.back());
    return {degree, std::move(values)};
}

Knots checked_knots(std::span<const double> parameters, int degree, bool closed, EndCondition at_start,
                    EndCondition at_end) {
    check(parameters, degree, closed);
    return closed ? periodic_knots(parameters, degree) : open_knots(parameters, degree, at_start, at_end);
}

}  // namespace

Collocation::Collocation(std::span<const double> parameters, int degree, bool closed, EndCondition at_start,
                         EndCondition at_end)
    : knots_(checked_knots(parameters, degree, closed, at_start, at_end)),
      shift_(closed ? knots_.degree() / 2 : condition_count(at_start, knots_.degree())),
      matrix_(knots_.count(), knots_.degree(), closed) {
    const auto add_equation = [&](int equation, const Basis& basis) {
        for (int j = 0; j <= knots_.degree(); ++j) {
            if (basis.values[j] != 0.0) {
                matrix_.add(equation, knots_.point_index(basis.first + j), basis.values[j]);
            }
        }
    };
    const int point_count = static_cast<int>(parameters.size()) - (closed ? 1 : 0);
    for (int point = 0; point < point_count; ++point) {
        add_equation(equation_of(point), basis_at(knots_, parameters[point]));
    }
    if (!closed) {
        int equation = 0;
        for (const int order : fixed_orders(at_start, knots_.degree())) {
            add_equation(equation++, basis_derivatives_at(knots_, knots_.start(), order).back());
        }
        equation = knots_.count() - 1;
        for (const int order : fixed_orders(at_end, knots_.degree())) {
            add_equation(equation--, basis_derivatives_at(knots_, knots_.end(), order).back());
        }
    }
    if (!matrix_.factorise()) {
        throw InputError("these points and end conditions do not determine a spline",
                         "Lower the degree, or space the points more evenly");
    }
}

}  // namespace spile
