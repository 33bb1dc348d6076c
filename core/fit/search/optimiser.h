#pragma once

#include "fit/search/trial.h"
#include "fit/search/unknowns.h"

namespace spile::search {

struct Persistence {
    int steps = 30;

    // Give up once this many more steps, at the present rate, would still not reach the limit.
    double horizon = 10.0;
};

// Moves the trial's points, weights and knots until it holds the tolerance. Returns whether it does.
[[nodiscard]] bool optimise_until_held(Trial& trial, const Guide& guide, const Freedom& freedom,
                                       const Persistence& persistence);

// Lowers the largest residual of a draft that holds, and leaves it holding. Returns that residual.
double polish(Draft& draft, const Guide& guide, const Freedom& freedom, int steps);

}  // namespace spile::search
