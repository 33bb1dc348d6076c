#include "form/correction.h"

#include <fmt/core.h>

#include "base/input_error.h"
#include "form/reference_fit.h"

namespace spile {
namespace {

// Control values in rows, as the derivatives of a relief have them.
struct Net {
    std::array<int, 2> size;
    std::vector<double> values;

    // The net of the derivative along one axis, where `order` derivatives have been taken already.
    [[nodiscard]] Net differenced(int axis, const Knots& knots, int order) const {
        const int degree = knots.degree() - order;
        Net next{{size[0] - (axis == 0 ? 1 : 0), size[1] - axis}, {}};
        for (int i = 0; i < next.size[0]; ++i) {
            for (int j = 0; j < next.size[1]; ++j) {
                const int k = (axis == 0 ? i : j) + order + 1;
                const double rise = values[i * size[1] + j + (axis == 0 ? size[1] : 1)] - values[i * size[1] + j];
                next.values.push_back(degree > 0 ? degree * rise / (knots[k + degree] - knots[k]) : 0.0);
            }
        }
        return next;
    }

    [[nodiscard]] double largest() const {
        double most = 0.0;
        for (const double value : values) {
            most = std::max(most, std::abs(value));
        }
        return most;
    }
};

}  // namespace

Correction::Correction(HeightMap offsets, std::optional<HeightMap> intended)
    : offsets_(std::move(offsets)), intended_(std::move(intended)) {
    const Relief& relief = offsets_.relief();
    const Net net{{relief.s_knots.count(), relief.t_knots.count()}, relief.heights};
    const Net by_s = net.differenced(0, relief.s_knots, 0);
    const Net by_t = net.differenced(1, relief.t_knots, 0);
    const double stretch = 1.0 + std::abs(relief.chart.shear);
    most_slope_ = stretch * std::hypot(by_s.largest(), by_t.largest());
    most_bend_ =
        stretch * stretch *
        (std::max(by_s.differenced(0, relief.s_knots, 1).largest(), by_t.differenced(1, relief.t_knots, 1).largest()) +
         by_s.differenced(1, relief.t_knots, 0).largest());
    top_ = intended_ ? intended_->bounds().high.z + net.largest() : offsets_.bounds().high.z;
}

Correction Correction::following(std::span<const Vec3> probed) {
    return {HeightMap(probed), std::nullopt};
}

Correction Correction::cancelling(std::span<const Vec3> measured, const Nominal* nominal) {
    constexpr double steepest = 0.3;  // the cosine of about 72 degrees
    const Feature plane = fit_reference(measured, Shape::Plane).feature;
    std::vector<Vec3> offsets;
    std::vector<Vec3> intended;
    for (const Vec3& point : measured) {
        // Each step goes straight down to the tangent plane at the nearest place.
        Vec3 ideal = point;
        for (int step = 0; step < 3; ++step) {
            const Nominal::Foot foot =
                nominal != nullptr ? nominal->foot_of(ideal) : Nominal::Foot{plane.frame.z, plane.distance_to(ideal)};
            if (std::abs(foot.normal.z) < steepest) {
                throw InputError(
                    fmt::format("point {} is on a wall, which a change in z cannot correct", offsets.size() + 1),
                    "Give only points of faces that look up, in the program's coordinates");
            }
            ideal.z -= foot.distance / foot.normal.z;
        }
        offsets.push_back({point.x, point.y, ideal.z - point.z});
        intended.push_back(ideal);
    }
    return {HeightMap(offsets), HeightMap(intended)};
}

double Correction::intended_z(const Vec3& place) const {
    return intended_ ? intended_->z_at(place) : 0.0;
}

double Correction::highest_z(const Vec3& place) const {
    return intended_ ? intended_->z_at(place) + std::abs(offset_at(place)) : offset_at(place);
}

// Half of the sag is for bending. The rest is for the kinks where a path leaves the measured area, beyond which the
// offset is level.
double Correction::sample_step(double sag, double radius) const {
    return std::min(
        {std::sqrt(4.0 * sag / (most_bend_ + most_slope_ / radius + 1e-12)), 2.0 * sag / (most_slope_ + 1e-12), 1.0});
}

}  // namespace spile
