#include "fit/search/residuals.h"

#include <algorithm>
#include <array>

namespace spile::search {
namespace {

// Rises from 0 at `onset` to 1 at `limit`, and then ever more slowly, so that one wild value swamps nothing.
struct Ramp {
    double onset;
    double limit;

    [[nodiscard]] double at(double x) const {
        return x <= onset ? 0.0 : (std::sqrt(x / onset) - 1.0) / (std::sqrt(limit / onset) - 1.0);
    }
    // By the logarithm of x.
    [[nodiscard]] double slope(double x) const { return 0.5 * std::sqrt(x / onset) / (std::sqrt(limit / onset) - 1.0); }
};

constexpr Ramp harsh{0.55, 1.0};
constexpr Ramp heavy{2.0, 2.8};
constexpr Ramp light{1.0 / 0.33, 1.0 / 0.22};
constexpr Ramp uneven{15.0, 50.0};

double probe_parameter(const Spans& spans, int span, double fraction) {
    return spans.start_of(span) + fraction * spans.length_of(span);
}

double gap_ratio(const Draft& draft, int span) {
    const double* const knot = &draft.knots[draft.degree + span];
    return (knot[1] - knot[0]) / (knot[0] - knot[-1]);
}

bool has_gap_penalty(const Draft& draft, int span) {
    const int knot = draft.degree + span;
    return draft.loops() || (span > 0 && knot + 1 >= draft.first_free_knot() && knot - 1 < draft.last_free_knot());
}

Vec3 any_normal(const Vec3& direction) {
    return normalized(cross(direction, std::abs(direction.z) < 0.9 * norm(direction) ? Vec3{0, 0, 1} : Vec3{1, 0, 0}));
}

// The gradient of direction . C(t) over a span's slots, by de Boor's algorithm on scalars and its adjoint.
template <int Degree>
class SpanGradient {
public:
    void load(const Draft& draft, int span) {
        knots_ = &draft.knots[span];
        points_ = &draft.points[span];
        weights_ = &draft.weights[span];
        for (int level = 1; level <= Degree; ++level) {
            for (int j = level; j <= Degree; ++j) {
                inverse_[level][j] = 1.0 / (knots_[j + Degree + 1 - level] - knots_[j]);
            }
        }
    }

    void fill(double t, const Vec3& place, const Vec3& direction, int dimension, double* row) const {
        // With W = sum N w, the change of direction . C is that of sum N w direction . (P - C), over W.
        std::array<double, Degree + 1> height;
        std::array<double, Degree + 1> value;
#pragma GCC unroll 6
        for (int j = 0; j <= Degree; ++j) {
            value[j] = height[j] = weights_[j] * dot(direction, points_[j] - place);
        }
        Table share;
        Table rise;
#pragma GCC unroll 5
        for (int level = 1; level <= Degree; ++level) {
#pragma GCC unroll 5
            for (int j = Degree; j >= level; --j) {
                share[level][j] = (t - knots_[j]) * inverse_[level][j];
                rise[level][j] = value[j] - value[j - 1];
                value[j] = value[j - 1] + share[level][j] * rise[level][j];
            }
        }
        std::array<double, Degree + 1> basis{};
        std::array<double, 2 * Degree + 1> by_knot{};
        basis[Degree] = 1.0;
#pragma GCC unroll 5
        for (int level = Degree; level >= 1; --level) {
#pragma GCC unroll 5
            for (int j = level; j <= Degree; ++j) {
                const double by_share = basis[j] * rise[level][j] * inverse_[level][j];
                by_knot[j] += by_share * (share[level][j] - 1.0);
                by_knot[j + Degree + 1 - level] -= by_share * share[level][j];
                basis[j - 1] += basis[j] * (1.0 - share[level][j]);
                basis[j] *= share[level][j];
            }
        }
        double total_weight = 0.0;
#pragma GCC unroll 6
        for (int j = 0; j <= Degree; ++j) {
            total_weight += basis[j] * weights_[j];
        }
        const double inverse = 1.0 / total_weight;
#pragma GCC unroll 6
        for (int j = 0; j <= Degree; ++j) {
            const double rational = basis[j] * weights_[j] * inverse;
            row[0] = rational * direction.x;
            row[1] = rational * direction.y;
            row[2] = rational * direction.z;
            row[dimension] = basis[j] * height[j] * inverse;
            row += dimension + 1;
        }
#pragma GCC unroll 10
        for (int k = 0; k < 2 * Degree; ++k) {
            row[k] = by_knot[k + 1] * inverse;
        }
    }

private:
    using Table = std::array<std::array<double, Degree + 1>, Degree + 1>;

    const double* knots_ = nullptr;
    const Vec3* points_ = nullptr;
    const double* weights_ = nullptr;
    Table inverse_{};
};

class RowWriter {
public:
    RowWriter(Jacobian& jacobian, const Trial& trial, const Residuals& residuals, const Unknowns& unknowns)
        : jacobian_(jacobian), trial_(trial), draft_(trial.draft), residuals_(residuals), unknowns_(unknowns) {}

    template <int Degree>
    void add_aims() {
        SpanGradient<Degree> gradient;
        int loaded = -1;
        for (int i = 0; i < static_cast<int>(trial_.aims.size()); ++i) {
            const Aim& aim = trial_.aims[i];
            const Foot& foot = residuals_.feet[i];
            int span = foot.span;
            const double t = residuals_.spans.locate(foot.parameter, span);
            if (span != loaded) {
                gradient.load(draft_, loaded = span);
            }
            const auto add = [&](const Vec3& unit, bool radial) {
                const Vec3 direction = unit * (1.0 / aim.allowance);
                gradient.fill(t, aim.point + foot.offset, direction, unknowns_.dimension(),
                              next({span, i, direction, radial}));
            };
            const double away = residuals_.values[i] * aim.allowance;
            const Vec3 radial = away > 1e-9 * aim.allowance ? foot.offset * (1.0 / away) : any_normal(foot.velocity);
            add(radial, true);
            if (aim.anchored) {
                const Vec3 across = any_normal(radial);
                add(across, false);
                if (unknowns_.dimension() == 3) {
                    add(cross(radial, across), false);
                }
            } else if (unknowns_.dimension() == 3) {
                add(normalized(cross(radial, foot.velocity)), false);
            }
        }
    }

    // Few probes are ever active, so their gradients are taken by differences.
    void add_probes(double negligible) {
        const int first_value = static_cast<int>(trial_.aims.size());
        const int probes = static_cast<int>(trial_.probes.size());
        for (int k = 0; k < probes;) {
            const int span = trial_.probes[k].span;
            const std::size_t first_row = jacobian_.rows.size();
            for (; k < probes && trial_.probes[k].span == span; ++k) {
                if (residuals_.values[first_value + k] > negligible) {
                    next({span, first_value + k, {}, true});
                }
            }
            if (jacobian_.rows.size() > first_row) {
                differentiate_probes(span, first_row);
            }
        }
    }

    void add_weights_and_gaps(double negligible) {
        int value = static_cast<int>(trial_.aims.size() + trial_.probes.size());
        for (int i = 0; i < draft_.count(); ++i, ++value) {
            if (residuals_.values[value] > negligible) {
                const int span = std::min(i, draft_.span_count() - 1);
                const double weight = draft_.weights[i];
                next({span, value, {}, true})[unknowns_.weight_slot(i - span)] =
                    weight > 1.0 ? heavy.slope(weight) : -light.slope(1.0 / weight);
            }
        }
        for (int span = 0; span < draft_.span_count(); ++span, ++value) {
            if (residuals_.values[value] > negligible) {
                const double ratio = gap_ratio(draft_, span);
                const double slope = ratio > 1.0 ? uneven.slope(ratio) : -uneven.slope(1.0 / ratio);
                const double* const knot = &draft_.knots[draft_.degree + span];
                double* const row = next({span, value, {}, true}) + unknowns_.knot_slot(draft_.degree - 1);
                row[-1] = slope / (knot[0] - knot[-1]);
                row[1] = slope / (knot[1] - knot[0]);
                row[0] = -row[-1] - row[1];
            }
        }
    }

    // The end leg may not move across its tangent.
    void add_tangent(const Vec3& tangent, int span, int point) {
        const double stiffness = 300.0 / trial_.aims.front().allowance;
        const Vec3 across = any_normal(tangent);
        for (const Vec3& normal : {across, cross(tangent, across)}) {
            double* const row = next({span, -1, {}, false});
            for (int axis = 0; axis < unknowns_.dimension(); ++axis) {
                row[unknowns_.point_slot(point, axis)] = -stiffness * normal[axis];
                row[unknowns_.point_slot(point + 1, axis)] = stiffness * normal[axis];
            }
        }
    }

private:
    double* next(const Row& row) {
        const std::size_t offset = jacobian_.rows.size() * jacobian_.stride;
        jacobian_.rows.push_back(row);
        if (jacobian_.entries.size() < offset + jacobian_.stride) {
            jacobian_.entries.resize(2 * offset + jacobian_.stride);
        }
        double* const entries = &jacobian_.entries[offset];
        const int from = row.direction == Vec3{} ? 0 : unknowns_.slot_count();
        std::fill(entries + from, entries + jacobian_.stride, 0.0);
        return entries;
    }

    void differentiate_probes(int span, std::size_t first_row) {
        constexpr double nudge = 1e-6;
        const int degree = draft_.degree;
        one_span_.degree = degree;
        one_span_.knots.assign(draft_.knots.begin() + span, draft_.knots.begin() + span + 2 * degree + 2);
        one_span_.points.assign(draft_.points.begin() + span, draft_.points.begin() + span + degree + 1);
        one_span_.weights.assign(draft_.weights.begin() + span, draft_.weights.begin() + span + degree + 1);
        const double size = distance(one_span_.points.front(), one_span_.points[1]) +
                            distance(one_span_.points[degree - 1], one_span_.points.back());
        const auto differentiate = [&](int slot, double& quantity, double change, double per) {
            if (unknowns_.of_span(span)[slot] < 0) {
                return;
            }
            const double old = quantity;
            quantity += change;
            nudged_.load(one_span_);
            quantity = old;
            for (std::size_t row = first_row; row < jacobian_.rows.size(); ++row) {
                const int value = jacobian_.rows[row].residual;
                const Probe& probe = trial_.probes[value - trial_.aims.size()];
                const CurveJet jet = nudged_.jet_at(0, probe_parameter(nudged_, 0, probe.fraction));
                jacobian_.entries[row * jacobian_.stride + slot] =
                    (harsh.at(harshness(jet) / probe.limit) - residuals_.values[value]) / per;
            }
        };
        for (int j = 0; j <= degree; ++j) {
            for (int axis = 0; axis < unknowns_.dimension(); ++axis) {
                differentiate(unknowns_.point_slot(j, axis), one_span_.points[j][axis], nudge * size, nudge * size);
            }
            differentiate(unknowns_.weight_slot(j), one_span_.weights[j], nudge * one_span_.weights[j], nudge);
        }
        const double change = nudge * residuals_.spans.length_of(span);
        for (int k = 0; k < 2 * degree; ++k) {
            differentiate(unknowns_.knot_slot(k), one_span_.knots[k + 1], change, change);
        }
    }

    Jacobian& jacobian_;
    const Trial& trial_;
    const Draft& draft_;
    const Residuals& residuals_;
    const Unknowns& unknowns_;
    Draft one_span_;
    Spans nudged_;
};

}  // namespace

void Residuals::evaluate(const Draft& draft, const Trial& trial, const Freedom& freedom, const Residuals* from) {
    spans.load(draft);
    feet.resize(trial.aims.size());
    values.resize(trial.aims.size() + trial.probes.size() + draft.count() + draft.span_count());
    worst_aim = 0.0;
    int span = 0;
    for (std::size_t i = 0; i < trial.aims.size(); ++i) {
        const Aim& aim = trial.aims[i];
        if (aim.anchored) {
            const bool at_start = aim.base_parameter < (draft.start() + draft.end()) / 2.0;
            feet[i] = at_start ? Foot{draft.start(), 0, draft.points.front() - aim.point, {1.0, 0.0, 0.0}}
                               : Foot{draft.end(), spans.count() - 1, draft.points.back() - aim.point, {1.0, 0.0, 0.0}};
        } else {
            const double precision = 1e-3 * aim.allowance * (from != nullptr ? std::min(1.0, from->worst_aim) : 1.0);
            feet[i] =
                spans.foot_of(aim.point, from != nullptr ? from->feet[i].parameter : aim.parameter, span, precision);
        }
        if (freedom.dimension == 2) {
            feet[i].offset.z = feet[i].velocity.z = 0.0;
        }
        span = feet[i].span;
        values[i] = norm(feet[i].offset) / aim.allowance;
        worst_aim = values[i] <= worst_aim ? worst_aim : values[i];  // so that NaN is never the better
    }
    evaluate_penalties(draft, trial, freedom);
}

void Residuals::evaluate_penalties(const Draft& draft, const Trial& trial, const Freedom& freedom) {
    const auto first = values.begin() + static_cast<long>(trial.aims.size());
    auto value = first;
    for (const Probe& probe : trial.probes) {
        const CurveJet jet = spans.jet_at(probe.span, probe_parameter(spans, probe.span, probe.fraction));
        *value++ = harsh.at(harshness(jet) / probe.limit);
    }
    for (int i = 0; i < draft.count(); ++i) {
        const bool free = i >= draft.first_free_point() && i < draft.last_free_point();
        *value++ = free ? heavy.at(draft.weights[i]) + light.at(1.0 / draft.weights[i]) : 0.0;
    }
    for (int span = 0; span < draft.span_count(); ++span) {
        const double ratio = freedom.knots && has_gap_penalty(draft, span) ? gap_ratio(draft, span) : 1.0;
        *value++ = uneven.at(std::max(ratio, 1.0 / ratio));
    }
    worst_penalty = *std::max_element(first, values.end());
}

void Jacobian::evaluate(const Trial& trial, const Residuals& residuals, const Unknowns& unknowns, double negligible) {
    stride = (unknowns.slot_count() + lanes - 1) / lanes * lanes;
    rows.clear();
    RowWriter writer(*this, trial, residuals, unknowns);
    const Draft& draft = trial.draft;
    with_degree(draft.degree, [&](auto degree) { writer.add_aims<degree>(); });
    writer.add_probes(negligible);
    writer.add_weights_and_gaps(negligible);
    if (draft.front.tangent) {
        writer.add_tangent(*draft.front.tangent, 0, 0);
    }
    if (draft.back.tangent) {
        writer.add_tangent(*draft.back.tangent, draft.span_count() - 1, draft.degree - 1);
    }
}

}  // namespace spile::search
