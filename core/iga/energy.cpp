#include "iga/energy.h"

#include <numbers>

#include "base/input_error.h"

namespace spile::iga {
namespace {

constexpr double root_3 = std::numbers::sqrt3;

// Two unit vectors in a shell, at right angles.
std::array<Vec3, 2> frame_of(const Shapes& shapes) {
    const Vec3 first = normalized(shapes.tangents[0]);
    return {first, cross(shapes.tangents[2], first)};
}

}  // namespace

Energy::Energy(const Problem& problem, int dimension)
    : physics_(problem.physics), poisson_(problem.material.poisson), depth_(dimension == 2 ? problem.thickness : 1.0) {
    const Material& material = problem.material;
    if (!(material.modulus > 0.0 && poisson_ > -1.0 && poisson_ < 0.5 && material.density > 0.0 &&
          material.conductivity > 0.0)) {
        throw InputError("the material is not one that can be",
                         "Give a positive modulus, density and conductivity, and a Poisson's ratio between -1 and 0.5");
    }
    double bulk = material.modulus / (2.0 * (1.0 - poisson_));
    if (physics_ == Physics::Heat) {
        bulk = material.conductivity / 1000.0;
    } else if (physics_ == Physics::PlaneStrain || physics_ == Physics::Solid) {
        bulk =
            material.modulus / ((1.0 - 2.0 * poisson_) * (physics_ == Physics::Solid ? 3.0 : 2.0 * (1.0 + poisson_)));
    }
    swelling_ = std::sqrt(depth_ * bulk);
    shearing_ = std::sqrt(depth_ * material.modulus / (2.0 * (1.0 + poisson_)));
}

void Energy::rows(const Shapes& shapes, std::size_t function, std::span<Vec3> out) const {
    const Vec3 g = shapes.gradient(function);
    if (physics_ == Physics::Heat) {
        for (int axis = 0; axis < 3; ++axis) {
            out[axis] = {swelling_ * g[axis]};
        }
        return;
    }
    const auto [x, y] = physics_ == Physics::Shell ? frame_of(shapes) : std::array{Vec3{1, 0, 0}, Vec3{0, 1, 0}};
    out[0] = (physics_ == Physics::Solid ? g : x * dot(g, x) + y * dot(g, y)) * swelling_;
    out[1] = (x * dot(g, x) - y * dot(g, y)) * shearing_;
    out[2] = (x * dot(g, y) + y * dot(g, x)) * shearing_;
    if (physics_ == Physics::Solid) {
        out[3] = Vec3{g.x, g.y, -2.0 * g.z} * (shearing_ / root_3);
        out[4] = Vec3{0.0, g.z, g.y} * shearing_;
        out[5] = Vec3{g.z, 0.0, g.x} * shearing_;
    } else if (physics_ == Physics::Shell) {
        // Kirchhoff-Love: the change of curvature is the normal part of the displacement's covariant Hessian.
        const Vec3 hessian = shapes.curvatures[function] -
                             Vec3{dot(g, shapes.bends[0]), dot(g, shapes.bends[1]), dot(g, shapes.bends[2])};
        const auto along = [&](const Vec3& a, const Vec3& b) {
            const Vec3 p{dot(shapes.duals[0], a), dot(shapes.duals[1], a)};
            const Vec3 q{dot(shapes.duals[0], b), dot(shapes.duals[1], b)};
            return dot(hessian, {p.x * q.x, p.y * q.y, p.x * q.y + p.y * q.x});
        };
        const Vec3 lever = shapes.tangents[2] * (depth_ / (2.0 * root_3));
        out[3] = lever * (swelling_ * (along(x, x) + along(y, y)));
        out[4] = lever * (shearing_ * (along(x, x) - along(y, y)));
        out[5] = lever * (shearing_ * 2.0 * along(x, y));
    }
}

Energy::Terms Energy::terms(const Shapes& shapes, std::span<const Vec3> values) const {
    Terms sums{};
    std::array<Vec3, 6> parts;
    for (std::size_t function = 0; function < values.size(); ++function) {
        rows(shapes, function, parts);
        for (int term = 0; term < term_count(); ++term) {
            sums[term] += dot(parts[term], values[function]);
        }
    }
    return sums;
}

Stress Energy::stress(const Shapes& shapes, const Terms& terms) const {
    const double bulk = swelling_ / depth_;
    const double shear = shearing_ / depth_;
    if (physics_ == Physics::Heat) {
        return {-bulk * terms[0], -bulk * terms[1], -bulk * terms[2]};
    }
    const auto in_plane = [&](double bending) {
        const double mean = bulk * (terms[0] + bending * terms[3]);
        const double half_difference = shear * (terms[1] + bending * terms[4]);
        return Stress{mean + half_difference, mean - half_difference, 0.0, shear * (terms[2] + bending * terms[5])};
    };
    Stress s = in_plane(0.0);
    if (physics_ == Physics::Solid) {
        const double squeeze = shear * terms[3] / root_3;
        return {s[0] + squeeze, s[1] + squeeze,   bulk * terms[0] - 2.0 * squeeze,
                s[3],           shear * terms[4], shear * terms[5]};
    }
    if (physics_ != Physics::Shell) {
        s[2] = physics_ == Physics::PlaneStrain ? poisson_ * (s[0] + s[1]) : 0.0;
        return s;
    }
    s = in_plane(intensity(in_plane(root_3)) > intensity(in_plane(-root_3)) ? root_3 : -root_3);
    const std::array<Vec3, 2> frame = frame_of(shapes);
    const auto part = [&s, x = frame[0], y = frame[1]](int i, int j) {
        return s[0] * x[i] * x[j] + s[1] * y[i] * y[j] + s[3] * (x[i] * y[j] + y[i] * x[j]);
    };
    return {part(0, 0), part(1, 1), part(2, 2), part(0, 1), part(1, 2), part(2, 0)};
}

double Energy::intensity(const Stress& stress) const {
    const auto [xx, yy, zz, xy, yz, zx] = stress;
    return physics_ == Physics::Heat
               ? norm({xx, yy, zz})
               : std::sqrt(squared_norm({xx - yy, yy - zz, zz - xx}) / 2.0 + 3.0 * squared_norm({xy, yz, zx}));
}

Energy::Terms Energy::terms_of_exact(const Stress& exact) const {
    const auto [a, b, c, d, e, f] = exact;
    const double bulk = depth_ / swelling_;
    const double shear = depth_ / shearing_;
    if (physics_ == Physics::Heat) {
        return {swelling_ * a, swelling_ * b, swelling_ * c};
    }
    return is_plane() ? Terms{bulk * (a + b) / 2.0, shear * (a - b) / 2.0, shear * c}
                      : Terms{bulk * (a + b + c) / 3.0,
                              shear * (a - b) / 2.0,
                              shear * d,
                              shear * (a + b - 2.0 * c) / (2.0 * root_3),
                              shear * e,
                              shear * f};
}

double Energy::bending_stiffness() const {
    return (swelling_ * swelling_ + shearing_ * shearing_) * depth_ * depth_ / 12.0;
}

}  // namespace spile::iga
