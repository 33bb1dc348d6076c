#include "spline/surface.h"

#include <algorithm>

#include "spline/basis.h"
#include "spline/control_points.h"

namespace spile {
namespace {

// Taken about `origin`, so that derivatives keep their digits far from zero.
Vec4 combine(const Surface& surface, const Basis& along_u, const Basis& along_v, const Vec3& origin) {
    Vec4 sum;
    for (int a = 0; a <= surface.u_knots().degree(); ++a) {
        const int i = surface.u_knots().point_index(along_u.first + a);
        Vec4 row;
        for (int b = 0; b <= surface.v_knots().degree(); ++b) {
            const int index = surface.index(i, surface.v_knots().point_index(along_v.first + b));
            row += weighted(surface.points()[index] - origin, surface.weights()[index] * along_v.values[b]);
        }
        sum += row * along_u.values[a];
    }
    return sum;
}

int dominant_index(const Knots& knots, const Basis& basis) {
    const auto first = basis.values.begin();
    return knots.point_index(basis.first +
                             static_cast<int>(std::max_element(first, first + knots.degree() + 1) - first));
}

const Vec3& dominant_point(const Surface& surface, const Basis& along_u, const Basis& along_v) {
    return surface.points()[surface.index(dominant_index(surface.u_knots(), along_u),
                                          dominant_index(surface.v_knots(), along_v))];
}

double towards_middle(const Knots& knots, double t, double fraction) {
    t = knots.into_domain(t);
    const int span = knots.span(t);
    return t + fraction * ((knots[span] + knots[span + 1]) / 2.0 - t);
}

}  // namespace

Surface::Surface(Knots u_knots, Knots v_knots, std::vector<Vec3> points, std::vector<double> weights)
    : u_knots_(std::move(u_knots)),
      v_knots_(std::move(v_knots)),
      points_(std::move(points)),
      weights_(std::move(weights)) {
    check_control_points(static_cast<std::size_t>(u_knots_.count()) * v_knots_.count(), points_, weights_);
}

Surface Surface::from_homogeneous(Knots u_knots, Knots v_knots, std::span<const Vec4> points) {
    ControlPoints control = to_control_points(points);
    return {std::move(u_knots), std::move(v_knots), std::move(control.points), std::move(control.weights)};
}

std::vector<Vec4> Surface::homogeneous_points() const {
    return to_homogeneous(points_, weights_);
}

bool Surface::is_rational() const {
    return std::any_of(weights_.begin(), weights_.end(), [](double weight) { return weight != 1.0; });
}

Vec3 Surface::point_at(double u, double v) const {
    const Basis along_u = basis_at(u_knots_, u);
    const Basis along_v = basis_at(v_knots_, v);
    const Vec3& origin = dominant_point(*this, along_u, along_v);
    return origin + combine(*this, along_u, along_v, origin).point();
}

std::vector<std::vector<Vec3>> Surface::derivatives_at(double u, double v, int order) const {
    const std::vector<Basis> along_u = basis_derivatives_at(u_knots_, u, order);
    const std::vector<Basis> along_v = basis_derivatives_at(v_knots_, v, order);
    const Vec3& origin = dominant_point(*this, along_u[0], along_v[0]);
    std::vector<double> weight((order + 1) * (order + 1));
    std::vector<std::vector<Vec3>> derivatives(order + 1, std::vector<Vec3>(order + 1));
    // Leibniz's rule on A = w S.
    for (int a = 0; a <= order; ++a) {
        for (int b = 0; a + b <= order; ++b) {
            const Vec4 homogeneous = combine(*this, along_u[a], along_v[b], origin);
            weight[a * (order + 1) + b] = homogeneous.w;
            Vec3 rest = homogeneous.xyz();
            for (int i = 0; i <= a; ++i) {
                for (int j = i == 0 ? 1 : 0; j <= b; ++j) {
                    rest -= binomial(a, i) * binomial(b, j) * weight[i * (order + 1) + j] * derivatives[a - i][b - j];
                }
            }
            derivatives[a][b] = rest / weight[0];
        }
    }
    derivatives[0][0] += origin;
    return derivatives;
}

Vec3 Surface::normal_at(double u, double v) const {
    Vec3 normal;
    for (const double inward : {0.0, 1e-6, 1e-3}) {
        const auto derivatives =
            derivatives_at(towards_middle(u_knots_, u, inward), towards_middle(v_knots_, v, inward), 1);
        const Vec3 across_u = derivatives[1][0] * (u_knots_.end() - u_knots_.start());
        const Vec3 across_v = derivatives[0][1] * (v_knots_.end() - v_knots_.start());
        normal = cross(across_u, across_v);
        if (norm(normal) > 1e-10 * (squared_norm(across_u) + squared_norm(across_v))) {
            break;
        }
    }
    return normalized(normal);
}

Curve Surface::isocurve(Direction along, double fixed) const {
    const Knots& held = along == Direction::U ? v_knots_ : u_knots_;
    const Basis basis = basis_at(held, fixed);
    std::vector<Vec4> points(knots(along).count());
    for (int k = 0; k < knots(along).count(); ++k) {
        for (int j = 0; j <= held.degree(); ++j) {
            const int other = held.point_index(basis.first + j);
            const int at = along == Direction::U ? index(k, other) : index(other, k);
            points[k] += weighted(points_[at], weights_[at] * basis.values[j]);
        }
    }
    return Curve::from_homogeneous(knots(along), points);
}

}  // namespace spile
