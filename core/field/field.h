#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/progress.h"

namespace spile {

// A table of numbers. Every column has a name, and all are equally long.
struct Samples {
    std::vector<std::string> names{};
    std::vector<std::vector<double>> columns{};

    [[nodiscard]] std::size_t row_count() const { return columns.empty() ? 0 : columns.front().size(); }
};

// An immutable function of a few variables, such as x, y, z and time, with one or more values.
class Field {
public:
    virtual ~Field() = default;

    [[nodiscard]] virtual int variable_count() const = 0;
    [[nodiscard]] virtual int value_count() const = 0;

    // The range of the samples. The two are equal for a variable that never changed.
    [[nodiscard]] virtual double low(int variable) const = 0;
    [[nodiscard]] virtual double high(int variable) const = 0;

    virtual void evaluate(std::span<const double> at, std::span<double> values) const = 0;

    // Whether every variable is within its range, but for rounding.
    [[nodiscard]] bool contains(std::span<const double> at) const;
};

// The B-spline basis of one variable: clamped knots of degree 1 to 3, or degree 0 and two knots for a constant.
struct FieldAxis {
    int degree = 0;
    std::vector<double> knots{};

    [[nodiscard]] int count() const { return static_cast<int>(knots.size()) - degree - 1; }
};

// A tensor-product B-spline. Beyond its range it goes straight on along each variable.
class SplineField : public Field {
public:
    static constexpr int max_variables = 4;

    // `coefficients` has a list for each value, in which the last variable's index runs fastest.
    // Throws `InputError` unless the parts make a spline.
    SplineField(std::vector<FieldAxis> axes, std::vector<std::vector<double>> coefficients);

    [[nodiscard]] int variable_count() const override { return static_cast<int>(axes_.size()); }
    [[nodiscard]] int value_count() const override { return static_cast<int>(coefficients_.size()); }
    [[nodiscard]] double low(int variable) const override { return axes_[variable].knots.front(); }
    [[nodiscard]] double high(int variable) const override { return axes_[variable].knots.back(); }
    void evaluate(std::span<const double> at, std::span<double> values) const override;

    // From a column for each variable to a column for each value. Much faster than point by point.
    [[nodiscard]] std::vector<std::vector<double>> evaluate_all(std::span<const std::vector<double>> variables) const;

    // The derivative of value v by variable k goes to slopes[v * variable_count() + k].
    void gradient(std::span<const double> at, std::span<double> slopes) const;

    [[nodiscard]] const std::vector<FieldAxis>& axes() const { return axes_; }
    [[nodiscard]] const std::vector<std::vector<double>>& coefficients() const { return coefficients_; }

private:
    struct Tables;

    std::vector<FieldAxis> axes_;
    std::vector<std::vector<double>> coefficients_;
    std::shared_ptr<const Tables> tables_;
};

enum class FieldFitting {
    Automatic,    // interpolates a full grid, and smooths anything else
    Interpolate,  // passes through the samples
    Smooth,       // as much as cross-validation finds best
};

struct FieldFit {
    std::shared_ptr<const SplineField> field{};
    double rms_error = 0.0;  // of samples left out of the fit: the length of the error, for several values
    bool on_grid = false;
    bool interpolates = false;
};

// Each argument is a list of equally long columns, whose rows may come in any order. Throws `InputError`.
[[nodiscard]] FieldFit fit_field(std::span<const std::vector<double>> variables,
                                 std::span<const std::vector<double>> values,
                                 FieldFitting fitting = FieldFitting::Automatic, const Progress& progress = {});

// A field with what it was made from.
struct FieldModel {
    std::shared_ptr<const Field> field{};
    Samples samples{};              // variables first, then values
    std::vector<double> optimum{};  // variables, then the value; empty if none was sought
};

}  // namespace spile
