#pragma once

#include "iga/problem.h"
#include "iga/shapes.h"

namespace spile::iga {

// xx, yy, zz, xy, yz and zx. For heat, the first three are the flux in W/mm^2.
using Stress = std::array<double, 6>;

// Twice the energy in a unit of measure, as a sum of squares. Each squared term is a strain times the root of its
// stiffness, and is linear in the control values. A temperature is the x of its value.
class Energy {
public:
    using Terms = std::array<double, 6>;

    Energy(const Problem& problem, int dimension);

    [[nodiscard]] int components() const { return physics_ == Physics::Heat ? 1 : (is_plane() ? 2 : 3); }
    [[nodiscard]] int term_count() const { return components() == 3 ? 6 : 3; }

    // What turns a measure of the patch into a volume.
    [[nodiscard]] double depth() const { return depth_; }

    // Each term's vector, whose dot product with the function's control value is its part of that term.
    void rows(const Shapes& shapes, std::size_t function, std::span<Vec3> out) const;

    // `values` has one for each of the element's functions.
    [[nodiscard]] Terms terms(const Shapes& shapes, std::span<const Vec3> values) const;

    // For a shell, that of the face where it is greater.
    [[nodiscard]] Stress stress(const Shapes& shapes, const Terms& terms) const;

    // Von Mises' stress, or the size of the flux.
    [[nodiscard]] double intensity(const Stress& stress) const;

    // The terms of a temperature gradient, of plane stresses xx, yy and xy, or of all six. Not for shells.
    [[nodiscard]] Terms terms_of_exact(const Stress& exact) const;

    // In N mm. Only for shells.
    [[nodiscard]] double bending_stiffness() const;

private:
    [[nodiscard]] bool is_plane() const { return physics_ == Physics::PlaneStress || physics_ == Physics::PlaneStrain; }

    Physics physics_;
    double poisson_;
    double depth_;
    double swelling_ = 0.0;  // the root of the depth times the bulk modulus, or times the conductivity
    double shearing_ = 0.0;  // and times the shear modulus
};

}  // namespace spile::iga
