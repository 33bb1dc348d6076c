#include "spline/volume.h"

#include "base/input_error.h"
#include "spline/basis.h"
#include "spline/control_points.h"
#include "spline/refinement.h"

namespace spile {

Volume::Volume(std::array<Knots, 3> knots, std::vector<Vec3> points, std::vector<double> weights)
    : knots_(std::move(knots)), points_(std::move(points)), weights_(std::move(weights)) {
    std::size_t count = 1;
    for (const Knots& each : knots_) {
        if (!each.is_clamped()) {
            throw InputError("a volume's knots are not clamped", "Repeat each end knot once more than the degree");
        }
        count *= each.count();
    }
    check_control_points(count, points_, weights_);
}

Volume Volume::extruded(const Surface& surface, const Vec3& by) {
    const Surface open = clamped(surface);
    std::vector<Vec3> points = open.points();
    std::vector<double> weights = open.weights();
    for (const Vec3& point : open.points()) {
        points.push_back(point + by);
    }
    weights.insert(weights.end(), open.weights().begin(), open.weights().end());
    return {{open.u_knots(), open.v_knots(), Knots::uniform(1, 2)}, std::move(points), std::move(weights)};
}

Vec3 Volume::point_at(const Vec3& parameters) const {
    const Basis u = basis_at(knots_[0], parameters.x);
    const Basis v = basis_at(knots_[1], parameters.y);
    const Basis w = basis_at(knots_[2], parameters.z);
    Vec4 sum;
    for (int k = 0; k <= knots_[2].degree(); ++k) {
        for (int i = 0; i <= knots_[0].degree(); ++i) {
            for (int j = 0; j <= knots_[1].degree(); ++j) {
                const int at = index(u.first + i, v.first + j, w.first + k);
                sum += weighted(points_[at], weights_[at]) * (u.values[i] * v.values[j] * w.values[k]);
            }
        }
    }
    return sum.point();
}

}  // namespace spile
