#include "spline/curve.h"

#include <algorithm>

#include "base/box.h"
#include "spline/basis.h"
#include "spline/control_points.h"

namespace spile {
namespace {

// Taken about `origin`, so that derivatives keep their digits far from zero.
Vec4 combine(const Curve& curve, const Basis& basis, const Vec3& origin) {
    Vec4 sum;
    for (int j = 0; j <= curve.degree(); ++j) {
        const int index = curve.knots().point_index(basis.first + j);
        sum += weighted(curve.points()[index] - origin, curve.weights()[index] * basis.values[j]);
    }
    return sum;
}

// Using the dominant point as the origin returns it exactly where it alone acts, as at a clamped end.
const Vec3& dominant_point(const Curve& curve, const Basis& basis) {
    const auto first = basis.values.begin();
    const int largest = static_cast<int>(std::max_element(first, first + curve.degree() + 1) - first);
    return curve.points()[curve.knots().point_index(basis.first + largest)];
}

}  // namespace

Curve::Curve(Knots knots, std::vector<Vec3> points, std::vector<double> weights)
    : knots_(std::move(knots)), points_(std::move(points)), weights_(std::move(weights)) {
    check_control_points(knots_.count(), points_, weights_);
}

Curve Curve::from_homogeneous(Knots knots, std::span<const Vec4> points) {
    ControlPoints control = to_control_points(points);
    return {std::move(knots), std::move(control.points), std::move(control.weights)};
}

Curve Curve::polyline(std::vector<Vec3> points) {
    const int count = static_cast<int>(points.size());
    std::vector<double> values(count + 2);
    for (int i = 1; i < count + 2; ++i) {
        values[i] = std::min(i, count) - 1;
    }
    return {Knots(1, std::move(values)), std::move(points)};
}

std::vector<Vec4> Curve::homogeneous_points() const {
    return to_homogeneous(points_, weights_);
}

bool Curve::is_rational() const {
    return std::any_of(weights_.begin(), weights_.end(), [](double weight) { return weight != 1.0; });
}

bool Curve::is_closed() const {
    const Vec3 first = point_at(start());
    return is_periodic() ||
           distance(first, point_at(end())) <= 1e-12 * (bounding_box(points_).diagonal() + norm(first));
}

int Curve::dimension() const {
    return std::all_of(points_.begin(), points_.end(), [](const Vec3& point) { return point.z == 0.0; }) ? 2 : 3;
}

Vec3 Curve::point_at(double t) const {
    const Basis basis = basis_at(knots_, t);
    const Vec3& origin = dominant_point(*this, basis);
    return origin + combine(*this, basis, origin).point();
}

std::vector<Vec3> Curve::derivatives_at(double t, int order) const {
    const std::vector<Basis> bases = basis_derivatives_at(knots_, t, order);
    const Vec3& origin = dominant_point(*this, bases[0]);
    std::vector<Vec4> homogeneous(order + 1);
    std::vector<Vec3> derivatives(order + 1);
    // Leibniz's rule on A = w C.
    for (int k = 0; k <= order; ++k) {
        homogeneous[k] = combine(*this, bases[k], origin);
        Vec3 rest = homogeneous[k].xyz();
        for (int i = 1; i <= k; ++i) {
            rest -= binomial(k, i) * homogeneous[i].w * derivatives[k - i];
        }
        derivatives[k] = rest / homogeneous[0].w;
    }
    derivatives[0] += origin;
    return derivatives;
}

Vec3 Curve::tangent_at(double t) const {
    const std::vector<Vec3> derivatives = derivatives_at(t, degree());
    for (int k = 1; k <= degree(); ++k) {
        if (squared_norm(derivatives[k]) > 0.0) {
            // Arriving at rest, an even derivative points backwards.
            const bool arrives = knots_.into_domain(t) == end() && k % 2 == 0;
            return normalized(arrives ? -derivatives[k] : derivatives[k]);
        }
    }
    return {};
}

Vec3 Curve::curvature_at(double t) const {
    const std::vector<Vec3> derivatives = derivatives_at(t, 2);
    const double squared_speed = squared_norm(derivatives[1]);
    if (squared_speed == 0.0) {
        return {};
    }
    return (derivatives[2] - derivatives[1] * (dot(derivatives[1], derivatives[2]) / squared_speed)) / squared_speed;
}

}  // namespace spile
