#pragma once

#include "base/progress.h"
#include "fit/fit_curve.h"
#include "fit/search/guide.h"
#include "fit/search/unknowns.h"

namespace spile::search {

// Removes knots from a draft that holds the tolerance, until none of those tried can go. It still holds.
void reduce(Draft& draft, const Guide& guide, const Freedom& freedom, Effort effort, int seed,
            const Progress& progress);

// Slower passes, for the best of several drafts that `reduce` has finished with.
void reduce_further(Draft& draft, const Guide& guide, const Freedom& freedom, Effort effort, const Progress& progress);

// Lowers the error of a draft that holds, a window at a time.
void polish_all(Draft& draft, const Guide& guide, const Freedom& freedom, int steps, const Progress& progress);

// The fewest control points that a draft with these ends can have.
[[nodiscard]] int fewest_points(int degree, const DraftEnd& front, const DraftEnd& back);

}  // namespace spile::search
