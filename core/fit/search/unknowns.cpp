#include "fit/search/unknowns.h"

#include <algorithm>
#include <numeric>

#include "fit/search/refit.h"

namespace spile::search {

Unknowns::Unknowns(const Draft& draft, const Freedom& freedom)
    : degree_(draft.degree),
      dimension_(freedom.dimension),
      of_point_(draft.count(), -1),
      of_weight_(draft.count(), -1),
      of_knot_(draft.knots.size(), -1) {
    int next = 0;
    for (int i = 0; i < draft.count(); ++i) {
        if (i >= draft.first_free_point() && i < draft.last_free_point()) {
            of_point_[i] = next;
            next += dimension_;
            // Scaling and reparametrising change no shape, so the end weights may as well stay.
            const bool is_end = !draft.loops() && (i == 0 || i + 1 == draft.count());
            of_weight_[i] = freedom.weights && !is_end ? next++ : -1;
        }
        const int knot = i + (degree_ + 1) / 2;
        if (freedom.knots && knot >= draft.first_free_knot() && knot < draft.last_free_knot()) {
            of_knot_[knot] = next++;
        }
    }
    const int spans = draft.span_count();
    for (int j = 0; j < degree_ && draft.loops(); ++j) {
        of_point_[spans + j] = of_point_[j];
        of_weight_[spans + j] = of_weight_[j];
        of_knot_[j] = of_knot_[spans + j];
        of_knot_[draft.count() + j + 1] = of_knot_[degree_ + j + 1];
    }

    first_columns_.resize(next);
    std::iota(first_columns_.begin(), first_columns_.end(), 0);
    slots_.reserve(spans * slot_count());
    for (int span = 0; span < spans; ++span) {
        for (int point = span; point <= span + degree_; ++point) {
            for (int axis = 0; axis < dimension_; ++axis) {
                slots_.push_back(of_point_[point] < 0 ? -1 : of_point_[point] + axis);
            }
            slots_.push_back(of_weight_[point]);
        }
        slots_.insert(slots_.end(), of_knot_.begin() + span + 1, of_knot_.begin() + span + 1 + 2 * degree_);
        const std::span<const int> own(of_span(span), slot_count());
        int least = next;
        for (const int unknown : own) {
            least = unknown >= 0 ? std::min(least, unknown) : least;
        }
        for (const int unknown : own) {
            if (unknown >= 0) {
                first_columns_[unknown] = std::min(first_columns_[unknown], least);
            }
        }
    }
}

void Unknowns::damping(const Draft& draft, double tolerance, std::vector<double>& scales) const {
    scales.resize(count());
    const auto leg_at = [&](int i) {
        const double before = distance(draft.points[i], draft.points[i > 0 ? i - 1 : 1]);
        const double after = distance(draft.points[i], draft.points[i + 1 < draft.count() ? i + 1 : i - 1]);
        return std::sqrt(before * after) + tolerance;
    };
    for (int i = 0; i < draft.count(); ++i) {
        const double leg = leg_at(i);
        if (of_point_[i] >= 0) {
            std::fill_n(scales.begin() + of_point_[i], dimension_, 1.0 / (leg * tolerance));
        }
        if (of_weight_[i] >= 0) {
            scales[of_weight_[i]] = 0.3 * leg / tolerance;
        }
        const int knot = i + (degree_ + 1) / 2;
        if (of_knot_[knot] >= 0 && knot >= draft.first_free_knot() && knot < draft.last_free_knot()) {
            const double before = draft.knots[knot] - draft.knots[knot - 1];
            const double after = draft.knots[knot + 1] - draft.knots[knot];
            scales[of_knot_[knot]] = leg / tolerance / (before * after);
        }
    }
}

bool Unknowns::apply(const Draft& draft, std::span<const double> step, Draft& moved) const {
    for (int i = draft.first_free_point(); i < draft.last_free_point(); ++i) {
        for (int axis = 0; axis < dimension_; ++axis) {
            moved.points[i][axis] = draft.points[i][axis] + step[of_point_[i] + axis];
        }
        if (of_weight_[i] >= 0) {
            // The [1/1] Padé form of exp, which rounds alike on every processor.
            const double half = std::clamp(step[of_weight_[i]] / 2.0, -0.5, 0.5);
            moved.weights[i] =
                std::clamp(draft.weights[i] * (1.0 + half) / (1.0 - half), least_weight, greatest_weight);
        }
    }
    for (int knot = draft.first_free_knot(); knot < draft.last_free_knot(); ++knot) {
        moved.knots[knot] = draft.knots[knot] + (of_knot_[knot] >= 0 ? step[of_knot_[knot]] : 0.0);
    }
    for (int knot = degree_; knot < draft.count(); ++knot) {
        if (!(moved.knots[knot + 1] - moved.knots[knot] > 0.2 * (draft.knots[knot + 1] - draft.knots[knot]))) {
            return false;
        }
    }
    moved.close_loop();
    moved.align_ends();
    return true;
}

}  // namespace spile::search
