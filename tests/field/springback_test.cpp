#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "base/input_error.h"
#include "field/deform.h"
#include "fit/interpolate.h"

namespace spile {
namespace {

// A point of a U section, `along` it from the middle. Each bend is an arc of 15 pi mm, square at a radius of 30.
Vec3 on_sheet(double along, double y, double radius) {
    const double arc = std::clamp(std::abs(along) - 30.0, 0.0, 15.0 * std::numbers::pi);
    const double wall = std::max(std::abs(along) - 30.0 - arc, 0.0);
    const double angle = arc / radius;
    const double x = std::min(std::abs(along), 30.0) + radius * std::sin(angle) + wall * std::cos(angle);
    return {std::copysign(x, along), y, radius * (1.0 - std::cos(angle)) + wall * std::sin(angle)};
}

std::vector<Vec3> net(double radius) {
    std::vector<Vec3> points;
    for (int section = 0; section < 31; ++section) {
        for (int i = 0; i < 175; ++i) {
            points.push_back(on_sheet(-110.0 + 220.0 * i / 174.0, 5.0 * section, radius));
        }
    }
    return points;
}

// dz = sin(x / 5) + y^2 / 100.
class Wave : public Field {
public:
    [[nodiscard]] int variable_count() const override { return 2; }
    [[nodiscard]] int value_count() const override { return 3; }
    [[nodiscard]] double low(int /*variable*/) const override { return 0.0; }
    [[nodiscard]] double high(int variable) const override { return variable == 0 ? 40.0 : 30.0; }
    void evaluate(std::span<const double> at, std::span<double> values) const override {
        values[0] = values[1] = 0.0;
        values[2] = std::sin(at[0] / 5.0) + at[1] * at[1] / 100.0;
    }
};

double off_wave(const Vec3& point, double factor) {
    return std::abs(point.z - factor * (std::sin(point.x / 5.0) + point.y * point.y / 100.0));
}

TEST(Springback, AnOverBentDieHasTheRadiusThatSpringsToShape) {
    const Samples samples = displacement_samples(net(30.0), net(31.0));
    const std::span<const std::vector<double>> columns(samples.columns);
    const FieldFit fit = fit_field(columns.first(3), columns.last(3));
    const Deformation spring(*fit.field, 1.0);
    const InterpolatedSurface nominal = interpolate_grid(net(30.0), 175);
    const Deformed<Surface> die = deformed(nominal.surface, Deformation(*fit.field, -1.0), 0.005);
    EXPECT_LE(die.max_deviation, 0.005);
    EXPECT_GT(die.max_move, 2.5);

    // Release takes 1/30 - 1/31 off the curvature, so the ideal die has that much more. Reversing the
    // displacements is right to first order, which here leaves 0.15 mm of the 2.8.
    const double ideal_radius = 1.0 / (2.0 / 30.0 - 1.0 / 31.0);
    for (int i = 0; i < 175; ++i) {
        const double along = -110.0 + 220.0 * i / 174.0;
        const double between = 0.997 * along;
        EXPECT_LT(distance(spring(on_sheet(between, 72.0, 30.0)), on_sheet(between, 72.0, 31.0)), 0.02);
        const Vec3 point = die.shape.point_at(nominal.u[7], nominal.v[i]);
        EXPECT_LT(distance(point, on_sheet(along, 35.0, 30.0) * 2.0 - on_sheet(along, 35.0, 31.0)), 0.02);
        EXPECT_LT(distance(point, on_sheet(along, 35.0, ideal_radius)), 0.17);
    }
}

TEST(Deform, AddsKnotsUntilAFlatPatchFollowsTheField) {
    const Wave wave;
    const Surface patch(Knots::uniform(1, 2), Knots::uniform(1, 2), {{0, 0, 0}, {0, 30, 0}, {40, 0, 0}, {40, 30, 0}});
    const Deformed<Surface> result = deformed(patch, Deformation(wave, -2.0), 0.01);
    EXPECT_LE(result.max_deviation, 0.01);
    EXPECT_EQ(result.overreach, 0.0);
    for (int k = 0; k < 1000; ++k) {
        EXPECT_LT(off_wave(result.shape.point_at(k / 999.0, std::fmod(k * 0.618, 1.0)), -2.0), 0.0101);
    }
}

TEST(Deform, KeepsARationalLoopClosedAndSaysHowFarItReaches) {
    const Wave wave;
    const Curve loop(Knots::uniform_periodic(3, 4), {{0, 0, 0}, {90, 0, 0}, {90, 30, 0}, {0, 30, 0}}, {1, 2, 1, 3});
    const Deformed<Curve> result = deformed(loop, Deformation(wave, 1.0), 0.001);
    EXPECT_TRUE(result.shape.is_periodic());
    EXPECT_GT(result.overreach, 0.5);
    for (int k = 0; k < 1000; ++k) {
        const Vec3 point = result.shape.point_at(k / 1000.0);
        EXPECT_LT(off_wave(point, 1.0), 0.0011);
        EXPECT_LT(distance({point.x, point.y, 0.0}, loop.point_at(k / 1000.0)), 1e-9);
    }
}

TEST(Deform, RefusesUnequalNetsAndScalarFields) {
    EXPECT_THROW((void)displacement_samples(net(30.0), std::vector<Vec3>(5)), InputError);
    const SplineField ramp({{1, {0.0, 0.0, 1.0, 1.0}}}, {{0.0, 1.0}});
    EXPECT_THROW(Deformation(ramp, 1.0), InputError);
}

}  // namespace
}  // namespace spile
