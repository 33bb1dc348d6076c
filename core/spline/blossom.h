#pragma once

#include "spline/basis.h"

namespace spile {

// One step of the Cox-de Boor recurrence on a span: turns the `level` values of degree level - 1 into the
// level + 1 values of degree `level`. Using a different `x` at each level gives the blossom.
inline void raise_basis(const double* knots, int span, int level, double x, double* values) {
    double carried = 0.0;
    for (int j = 0; j < level; ++j) {
        const double left = knots[span + 1 + j - level];
        const double share = (x - left) / (knots[span + 1 + j] - left);
        const double value = values[j];
        values[j] = carried + (1.0 - share) * value;
        carried = share * value;
    }
    values[level] = carried;
}

// As `raise_basis`, but differentiating: from derivative k of degree level - 1 to derivative k + 1 of `level`.
inline void raise_derivative(const double* knots, int span, int level, double* values) {
    double carried = 0.0;
    for (int j = 0; j < level; ++j) {
        const double slope = level * values[j] / (knots[span + 1 + j] - knots[span + 1 + j - level]);
        values[j] = carried - slope;
        carried = slope;
    }
    values[level] = carried;
}

// The weights of the span's control points in its blossom at `degree` arguments.
inline Basis blossom_weights(const Knots& knots, int span, const double* arguments) {
    Basis basis;
    basis.first = span - knots.degree();
    basis.values[0] = 1.0;
    for (int level = 1; level <= knots.degree(); ++level) {
        raise_basis(knots.values().data(), span, level, arguments[level - 1], basis.values.data());
    }
    return basis;
}

}  // namespace spile
