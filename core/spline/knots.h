#pragma once

#include <vector>

namespace spile {

// A degree and a knot vector: the basis of a curve, or of one direction of a surface.
// The constructors throw `InputError` unless the knots are finite, never fall, span some length and repeat
// at most degree + 1 times.
class Knots {
public:
    static constexpr int max_degree = 25;

    // Open knots, clamped or not: count + degree + 1 values.
    Knots(int degree, std::vector<double> values);

    // Clamped and evenly spaced on 0 to 1.
    [[nodiscard]] static Knots uniform(int degree, int count);

    // One period, count + 1 values, of which the first and the last are the same place on the curve.
    [[nodiscard]] static Knots periodic(int degree, const std::vector<double>& period);
    [[nodiscard]] static Knots uniform_periodic(int degree, int count);

    [[nodiscard]] int degree() const { return degree_; }
    [[nodiscard]] bool is_periodic() const { return periodic_; }
    [[nodiscard]] bool is_clamped() const;

    // The number of control points. A periodic spline stores each once.
    [[nodiscard]] int count() const { return basis_count() - (periodic_ ? degree_ : 0); }

    // The number of basis functions in `values()`. When periodic, the last `degree` repeat the first.
    [[nodiscard]] int basis_count() const { return static_cast<int>(values_.size()) - degree_ - 1; }
    [[nodiscard]] int point_index(int basis_index) const { return periodic_ ? basis_index % count() : basis_index; }

    // When periodic, these run `degree` knots beyond each end of the period.
    [[nodiscard]] const std::vector<double>& values() const { return values_; }
    [[nodiscard]] double operator[](int index) const { return values_[index]; }
    [[nodiscard]] double start() const { return values_[degree_]; }
    [[nodiscard]] double end() const { return values_[basis_count()]; }

    // The values from the start to the end, as `periodic` takes them.
    [[nodiscard]] std::vector<double> period() const;

    // The distinct knots from the start to the end.
    [[nodiscard]] std::vector<double> breaks() const;
    [[nodiscard]] int multiplicity(double t) const;

    // `t` brought between the start and the end: wrapped when periodic, otherwise clamped.
    [[nodiscard]] double into_domain(double t) const;

    // The index k of the non-empty span with u[k] <= t < u[k + 1]; the first or last span for t outside them.
    // Basis functions k - degree to k act there.
    [[nodiscard]] int span(double t) const;

    // The parameter at which control point `index` acts: the mean of its `degree` inner knots.
    [[nodiscard]] double greville(int index) const;

    friend bool operator==(const Knots&, const Knots&) = default;

private:
    int degree_;
    std::vector<double> values_;
    bool periodic_ = false;
};

}  // namespace spile
