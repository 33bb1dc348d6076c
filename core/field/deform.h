#pragma once

#include <span>
#include <vector>

#include "base/progress.h"
#include "field/field.h"
#include "spline/surface.h"

// Fields of displacements, and shapes moved by them (docs/springback.md).
namespace spile {

// The table x, y, z, dx, dy, dz: each point of `before`, and the step to its partner in `after`.
// Throws `InputError` unless the counts agree.
[[nodiscard]] Samples displacement_samples(std::span<const Vec3> before, std::span<const Vec3> after);

// Moves a point p to p + factor * field(p). The field must outlive it.
class Deformation {
public:
    // Throws `InputError` unless the field has the values dx, dy and dz, and the variables x, y and perhaps z.
    Deformation(const Field& field, double factor);

    [[nodiscard]] Vec3 operator()(const Vec3& point) const;

    // How far the point is outside the box of the field's samples, as a fraction of that box's diagonal.
    [[nodiscard]] double overreach(const Vec3& point) const;

private:
    const Field* field_;
    double factor_;
};

template <class Shape>
struct Deformed {
    Shape shape;
    double max_deviation = 0.0;  // mm from the exactly moved shape, sampled in every knot span
    double max_move = 0.0;       // mm
    double overreach = 0.0;      // the largest `Deformation::overreach`
};

// Degrees, weights, corners and closure are kept, and knots are added until the tolerance holds. They may stop
// short: compare `max_deviation` with it.
[[nodiscard]] Deformed<Surface> deformed(const Surface& surface, const Deformation& move, double tolerance,
                                         const Progress& progress = {});
[[nodiscard]] Deformed<Curve> deformed(const Curve& curve, const Deformation& move, double tolerance,
                                       const Progress& progress = {});

}  // namespace spile
