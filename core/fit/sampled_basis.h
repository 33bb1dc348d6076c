#pragma once

#include <span>
#include <vector>

#include "base/vec.h"
#include "spline/knots.h"

namespace spile {

// The basis functions at a fixed list of parameters, kept for evaluating many splines on the same knots.
class SampledBasis {
public:
    SampledBasis(const Knots& knots, std::span<const double> parameters);

    [[nodiscard]] int sample_count() const { return static_cast<int>(first_.size()); }
    [[nodiscard]] int control_count() const { return control_count_; }

    // At each sample `order()` functions act. Function j has this value and belongs to this control point.
    [[nodiscard]] int order() const { return order_; }
    [[nodiscard]] double value(int sample, int j) const {
        return values_[static_cast<std::size_t>(sample) * order_ + j];
    }
    [[nodiscard]] int control(int sample, int j) const {
        const int index = first_[sample] + j;
        return index < control_count_ ? index : index % control_count_;
    }

    // The non-rational spline at every sample. With `width` control points to a row, that many splines.
    [[nodiscard]] std::vector<Vec3> evaluate(std::span<const Vec3> controls, std::size_t width = 1) const;

private:
    int order_;
    int control_count_;
    std::vector<int> first_;
    std::vector<double> values_;
};

// The non-rational surface at every pair of samples. Both grids have v running fastest.
[[nodiscard]] std::vector<Vec3> evaluate_grid(const SampledBasis& u, const SampledBasis& v, std::span<const Vec3> net);

}  // namespace spile
