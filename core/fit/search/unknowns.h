#pragma once

#include <span>
#include <vector>

#include "fit/search/draft.h"

namespace spile::search {

struct Freedom {
    int dimension = 2;
    bool weights = true;
    bool knots = true;
};

// Numbers a draft's free coordinates, logarithms of weights and knots along the curve, which keeps the normal
// equations banded. A span's own quantities are its "slots": for each control point its coordinates and weight,
// then the 2 x degree knots that shape the span.
class Unknowns {
public:
    Unknowns(const Draft& draft, const Freedom& freedom);

    [[nodiscard]] int count() const { return static_cast<int>(first_columns_.size()); }
    [[nodiscard]] int dimension() const { return dimension_; }
    [[nodiscard]] int slot_count() const { return knot_slot(2 * degree_); }
    [[nodiscard]] int point_slot(int point, int axis) const { return point * (dimension_ + 1) + axis; }
    [[nodiscard]] int weight_slot(int point) const { return point_slot(point, dimension_); }
    [[nodiscard]] int knot_slot(int knot) const { return (degree_ + 1) * (dimension_ + 1) + knot; }

    // The unknown in each of a span's slots, or -1 for what is held.
    [[nodiscard]] const int* of_span(int span) const { return &slots_[span * slot_count()]; }
    [[nodiscard]] std::span<const int> first_columns() const { return first_columns_; }

    // How strongly to damp each unknown. A move that is the fraction s of a leg of length L errs from the linear
    // model by about s^2 L, so the trust region is set by L / tolerance.
    void damping(const Draft& draft, double tolerance, std::vector<double>& scales) const;

    // Sets `moved` to `draft` plus `step`. False if that would all but close a gap between knots.
    [[nodiscard]] bool apply(const Draft& draft, std::span<const double> step, Draft& moved) const;

private:
    int degree_;
    int dimension_;
    std::vector<int> of_point_;  // its x; y and z follow
    std::vector<int> of_weight_;
    std::vector<int> of_knot_;
    std::vector<int> slots_;
    std::vector<int> first_columns_;
};

}  // namespace spile::search
