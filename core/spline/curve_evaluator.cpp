#include "spline/curve_evaluator.h"

#include <algorithm>

#include "spline/basis.h"

namespace spile {
namespace {

// The degree as a template argument lets the compiler unroll Horner's rule; 0 stands for any degree.
template <int FixedDegree>
Vec3 horner(const Vec4* coefficients, int degree, double x) {
    const int top = FixedDegree > 0 ? FixedDegree : degree;
    Vec4 value = coefficients[top];
#pragma GCC unroll 5
    for (int k = top - 1; k >= 0; --k) {
        value = value * x + coefficients[k];
    }
    return value.xyz() * (1.0 / value.w);
}

}  // namespace

CurveEvaluator::CurveEvaluator(const Curve& curve) : knots_(curve.knots()), breaks_(knots_.breaks()) {
    const int degree = curve.degree();
    coefficients_.reserve((breaks_.size() - 1) * (degree + 1));
    for (std::size_t span = 0; span + 1 < breaks_.size(); ++span) {
        const std::vector<Basis> bases = basis_derivatives_at(knots_, middle(span), degree);
        origins_.push_back(curve.points()[knots_.point_index(bases[0].first + degree / 2)]);
        double factorial = 1.0;
        for (int k = 0; k <= degree; ++k) {
            Vec4 sum;
            for (int j = 0; j <= degree; ++j) {
                const int index = knots_.point_index(bases[k].first + j);
                sum += weighted(curve.points()[index] - origins_.back(), curve.weights()[index] * bases[k].values[j]);
            }
            coefficients_.push_back(sum * (1.0 / factorial));
            factorial *= k + 1;
        }
    }
}

double CurveEvaluator::middle(std::size_t span) const {
    // A span one rounding step long has no middle, and its end belongs to the next.
    const double mean = (breaks_[span] + breaks_[span + 1]) / 2.0;
    return mean < breaks_[span + 1] ? mean : breaks_[span];
}

std::vector<Vec3> CurveEvaluator::points_at(std::span<const double> parameters) const {
    const int degree = knots_.degree();
    std::vector<Vec3> points;
    points.reserve(parameters.size());
    double low = 0.0;
    double high = 0.0;
    double centre = 0.0;
    Vec3 origin;
    const Vec4* coefficients = coefficients_.data();
    for (double t : parameters) {
        if (!(t >= low && t < high)) {
            t = knots_.into_domain(t);
            const int span = span_at(t);
            low = breaks_[span];
            high = breaks_[span + 1];
            centre = middle(span);
            origin = origins_[span];
            coefficients = &coefficients_[span * (degree + 1)];
        }
        points.push_back(origin + (degree == 3 ? horner<3>(coefficients, degree, t - centre)
                                               : horner<0>(coefficients, degree, t - centre)));
    }
    return points;
}

int CurveEvaluator::span_at(double t) const {
    // A binary search whose steps compile to conditional moves, so random parameters cost no missed branches.
    const double* first = breaks_.data();
    for (std::size_t count = breaks_.size() - 1; count > 1; count -= count / 2) {
        first += first[count / 2] <= t ? count / 2 : 0;
    }
    return static_cast<int>(first - breaks_.data());
}

CurveJet CurveEvaluator::jet_in_span(int span, double t) const {
    const int degree = knots_.degree();
    const Vec4* const coefficients = &coefficients_[span * (degree + 1)];
    const double x = t - middle(span);
    Vec4 value = coefficients[degree];
    Vec4 slope;
    Vec4 half_bend;
    for (int k = degree - 1; k >= 0; --k) {
        half_bend = half_bend * x + slope;
        slope = slope * x + value;
        value = value * x + coefficients[k];
    }
    const double inverse = 1.0 / value.w;
    const Vec3 point = value.xyz() * inverse;
    const Vec3 first = (slope.xyz() - point * slope.w) * inverse;
    return {origins_[span] + point, first, (half_bend.xyz() - first * slope.w - point * half_bend.w) * (2.0 * inverse)};
}

}  // namespace spile
