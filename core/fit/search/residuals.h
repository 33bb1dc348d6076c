#pragma once

#include <vector>

#include "fit/search/trial.h"
#include "fit/search/unknowns.h"

namespace spile::search {

// Everything that the optimiser keeps small, each scaled so that 1 is its limit: the aims' distances, and
// penalties that rise from 0 as curvature, weights and the ratios of knot gaps near theirs.
struct Residuals {
    Spans spans;
    std::vector<Foot> feet;      // for each aim
    std::vector<double> values;  // the aims', then the probes', the weights' and the gaps'
    double worst_aim = 0.0;
    double worst_penalty = 0.0;

    // Searches for the feet from those of `from`, if given, or else from the aims' parameters.
    void evaluate(const Draft& draft, const Trial& trial, const Freedom& freedom, const Residuals* from);
    void evaluate_penalties(const Draft& draft, const Trial& trial, const Freedom& freedom);
};

// The gradient of one residual over one span's slots.
struct Row {
    int span;
    int residual;    // the index into `Residuals::values`, or -1 for a stiff constraint
    Vec3 direction;  // for an aim: the part of its offset that the row is about, over its allowance
    bool radial;     // along the offset, so that it is the gradient of the residual itself
};

struct Jacobian {
    static constexpr int lanes = 4;  // rows are padded to a multiple of this

    int stride = 0;
    std::vector<Row> rows;
    std::vector<double> entries;

    [[nodiscard]] const double* row(std::size_t index) const { return &entries[index * stride]; }

    // Feet are eliminated: sliding along the curve changes no distance, so only normal directions get rows.
    // Penalties below `negligible` get none.
    void evaluate(const Trial& trial, const Residuals& residuals, const Unknowns& unknowns, double negligible);
};

}  // namespace spile::search
