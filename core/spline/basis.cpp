#include "spline/basis.h"

#include <algorithm>

#include "spline/blossom.h"

namespace spile {

Basis basis_at(const Knots& knots, double t) {
    t = knots.into_domain(t);
    std::array<double, Knots::max_degree> arguments;
    std::fill_n(arguments.begin(), knots.degree(), t);
    return blossom_weights(knots, knots.span(t), arguments.data());
}

std::vector<Basis> basis_derivatives_at(const Knots& knots, double t, int order) {
    t = knots.into_domain(t);
    const int span = knots.span(t);
    const int degree = knots.degree();
    const double* const values = knots.values().data();
    std::vector<Basis> derivatives(order + 1, Basis{span - degree, {}});

    // Derivative k is the basis of degree - k, differentiated through the remaining levels.
    Basis& lower = derivatives[0];
    lower.values[0] = 1.0;
    for (int level = 1; level <= degree; ++level) {
        if (const int k = degree - level + 1; k <= order) {
            derivatives[k] = lower;
            for (int higher = level; higher <= degree; ++higher) {
                raise_derivative(values, span, higher, derivatives[k].values.data());
            }
        }
        raise_basis(values, span, level, t, lower.values.data());
    }
    return derivatives;
}

}  // namespace spile
