#pragma once

#include <span>
#include <vector>

#include "spline/curve.h"

namespace spile {

struct CurveJet {
    Vec3 point;
    Vec3 first;  // derivatives by the parameter
    Vec3 second;
};

// A curve prepared for many evaluations: each span becomes a polynomial about its middle.
class CurveEvaluator {
public:
    explicit CurveEvaluator(const Curve& curve);

    // Fastest when neighbouring parameters share a span.
    [[nodiscard]] std::vector<Vec3> points_at(std::span<const double> parameters) const;

    // Spans are numbered from 0, leaving out empty ones.
    [[nodiscard]] int span_at(double t) const;
    [[nodiscard]] CurveJet jet_in_span(int span, double t) const;
    [[nodiscard]] const std::vector<double>& breaks() const { return breaks_; }

private:
    [[nodiscard]] double middle(std::size_t span) const;

    Knots knots_;
    std::vector<double> breaks_;
    std::vector<Vec3> origins_;       // a point near each span, so that derivatives keep their digits far from zero
    std::vector<Vec4> coefficients_;  // degree + 1 for each span, about its origin, in powers of (t - middle)
};

}  // namespace spile
