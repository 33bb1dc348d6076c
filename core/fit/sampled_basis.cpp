#include "fit/sampled_basis.h"

#include "spline/basis.h"

namespace spile {

SampledBasis::SampledBasis(const Knots& knots, std::span<const double> parameters)
    : order_(knots.degree() + 1), control_count_(knots.count()) {
    first_.reserve(parameters.size());
    values_.reserve(parameters.size() * order_);
    for (const double t : parameters) {
        const Basis basis = basis_at(knots, t);
        first_.push_back(basis.first);
        values_.insert(values_.end(), basis.values.begin(), basis.values.begin() + order_);
    }
}

std::vector<Vec3> SampledBasis::evaluate(std::span<const Vec3> controls, std::size_t width) const {
    std::vector<Vec3> result(first_.size() * width);
    for (int sample = 0; sample < sample_count(); ++sample) {
        Vec3* const sum = &result[sample * width];
        for (int j = 0; j < order_; ++j) {
            const Vec3* const row = &controls[control(sample, j) * width];
            const double share = value(sample, j);
            for (std::size_t k = 0; k < width; ++k) {
                sum[k] += row[k] * share;
            }
        }
    }
    return result;
}

std::vector<Vec3> evaluate_grid(const SampledBasis& u, const SampledBasis& v, std::span<const Vec3> net) {
    const std::size_t width = v.control_count();
    std::vector<Vec3> result;
    result.reserve(static_cast<std::size_t>(u.sample_count()) * v.sample_count());
    std::vector<Vec3> section;
    for (int sample = 0; sample < u.sample_count(); ++sample) {
        section.assign(width, Vec3{});
        for (int j = 0; j < u.order(); ++j) {
            const Vec3* const row = &net[u.control(sample, j) * width];
            for (std::size_t k = 0; k < width; ++k) {
                section[k] += row[k] * u.value(sample, j);
            }
        }
        const std::vector<Vec3> line = v.evaluate(section);
        result.insert(result.end(), line.begin(), line.end());
    }
    return result;
}

}  // namespace spile
