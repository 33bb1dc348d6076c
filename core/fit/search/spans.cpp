#include "fit/search/spans.h"

#include <algorithm>
#include <array>

namespace spile::search {
namespace {

// De Boor's algorithm on polynomials in the fraction along the span. `knots` starts at the span's first point.
template <int Degree>
void expand(const double* knots, const Vec3* points, const double* weights, Vec4* coefficients) {
    std::array<std::array<Vec4, Degree + 1>, Degree + 1> table{};
    for (int j = 0; j <= Degree; ++j) {
        table[j][0] = weighted(points[j], weights[j]);
    }
    const double length = knots[Degree + 1] - knots[Degree];
#pragma GCC unroll 5
    for (int level = 1; level <= Degree; ++level) {
#pragma GCC unroll 5
        for (int j = Degree; j >= level; --j) {
            const double inverse = 1.0 / (knots[j + Degree + 1 - level] - knots[j]);
            const double constant = (knots[Degree] - knots[j]) * inverse;
            const double slope = length * inverse;
            Vec4 carried;
#pragma GCC unroll 5
            for (int k = 0; k < level; ++k) {
                const Vec4 difference = table[j][k] - table[j - 1][k];
                table[j][k] = table[j - 1][k] + difference * constant + carried;
                carried = difference * slope;
            }
            table[j][level] = carried;
        }
    }
    std::copy(table[Degree].begin(), table[Degree].end(), coefficients);
}

}  // namespace

void Spans::load(const Draft& draft) {
    degree_ = draft.degree;
    loops_ = draft.loops();
    breaks_.assign(draft.knots.begin() + degree_, draft.knots.end() - degree_);
    inverse_lengths_.resize(count());
    coefficients_.resize(count() * (degree_ + 1));
    with_degree(degree_, [&](auto degree) {
        for (int span = 0; span < count(); ++span) {
            inverse_lengths_[span] = 1.0 / length_of(span);
            expand<degree>(&draft.knots[span], &draft.points[span], &draft.weights[span],
                           &coefficients_[span * (degree + 1)]);
        }
    });
}

double Spans::locate(double t, int& span) const {
    if (!(t >= breaks_.front() && t <= breaks_.back())) {
        const double period = breaks_.back() - breaks_.front();
        t = loops_ ? t - period * std::floor((t - breaks_.front()) / period) : t;
        t = t > breaks_.front() ? std::min(t, breaks_.back()) : breaks_.front();
    }
    while (t < breaks_[span]) {
        --span;
    }
    while (t >= breaks_[span + 1] && span + 1 < count()) {
        ++span;
    }
    return t;
}

Vec4 Spans::homogeneous_at(int span, double t) const {
    const Vec4* const coefficients = &coefficients_[span * (degree_ + 1)];
    const double x = (t - breaks_[span]) * inverse_lengths_[span];
    Vec4 value = coefficients[degree_];
    for (int k = degree_ - 1; k >= 0; --k) {
        value = value * x + coefficients[k];
    }
    return value;
}

template <int Degree>
[[gnu::always_inline]] inline CurveJet Spans::jet(int span, double t) const {
    const Vec4* const coefficients = &coefficients_[span * (Degree + 1)];
    const double scale = inverse_lengths_[span];
    const double x = (t - breaks_[span]) * scale;
    Vec4 slope = coefficients[Degree];
    Vec4 value = slope * x + coefficients[Degree - 1];
    Vec4 half_bend;
#pragma GCC unroll 5
    for (int k = Degree - 2; k >= 0; --k) {
        half_bend = k == Degree - 2 ? slope : half_bend * x + slope;
        slope = slope * x + value;
        value = value * x + coefficients[k];
    }
    const double inverse = 1.0 / value.w;
    const Vec3 point = value.xyz() * inverse;
    const Vec3 first = (slope.xyz() - point * slope.w) * inverse;
    return {point, first * scale,
            (half_bend.xyz() - first * slope.w - point * half_bend.w) * (2.0 * inverse * scale * scale)};
}

CurveJet Spans::jet_at(int span, double t) const {
    return with_degree(degree_, [&](auto degree) { return jet<degree>(span, t); });
}

Vec4 Spans::jump_at(int span) const {
    const auto highest = [&](int at) {
        return coefficients_[at * (degree_ + 1) + degree_] * std::pow(inverse_lengths_[at], degree_);
    };
    return highest(span) - highest(span > 0 ? span - 1 : count() - 1);
}

Foot Spans::foot_of(const Vec3& point, double t, int span, double precision) const {
    constexpr int most_steps = 12;
    Foot foot{t, span, {}, {}};
    double least = 0.0;
    for (int iteration = 0; iteration < most_steps; ++iteration) {
        const double inside = locate(t, span);
        t = loops_ ? t : inside;
        const CurveJet here = degree_ == 3 ? jet<3>(span, inside) : jet_at(span, inside);
        const Vec3 offset = here.point - point;
        if (iteration > 0 && !(squared_norm(offset) < least)) {
            t = (t + foot.parameter) / 2.0;
            continue;
        }
        least = squared_norm(offset);
        foot = {t, span, offset, here.first};

        const double squared_speed = squared_norm(here.first) + 1e-100;
        const double slope = dot(offset, here.first);
        const double step = -slope / std::max(squared_speed + dot(offset, here.second), 0.3 * squared_speed);
        const double next = inside + step;
        if (!loops_ && ((inside == breaks_.front() && step < 0.0) || (inside == breaks_.back() && step > 0.0))) {
            break;
        }
        // Close enough for the second-order model of the curve to give the rest.
        const double reach = std::abs(step) * inverse_lengths_[span];
        const double bent = step * step * reach;
        if (reach < 0.02 && bent * bent * squared_norm(here.second) < precision * precision &&
            (degree_ > 1 || (next >= breaks_[span] && next <= breaks_[span + 1]))) {
            const Vec3 velocity = here.first + here.second * step;
            const Vec3 rest = offset + (here.first + here.second * (step / 2.0)) * step;
            return {loops_ ? t + step : std::clamp(next, breaks_.front(), breaks_.back()), span,
                    rest - velocity * (dot(rest, velocity) / (squared_norm(velocity) + 1e-100)), velocity};
        }
        // Go at most one span further, where the speed may be quite different.
        const int beyond = step > 0.0 ? std::min(span + 1, count() - 1) : std::max(span - 1, 0);
        t += std::clamp(step, breaks_[span] - length_of(beyond) / 2.0 - inside,
                        breaks_[span + 1] + length_of(beyond) / 2.0 - inside);
    }
    return foot;
}

}  // namespace spile::search
