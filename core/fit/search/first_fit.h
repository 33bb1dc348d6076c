#pragma once

#include "base/progress.h"
#include "fit/search/draft.h"
#include "fit/search/guide.h"

namespace spile::search {

// The points from one corner or end to the next, or all of a smooth closed target.
struct Run {
    int first_point;
    int last_point;  // counted on round a closed target
    DraftEnd front;
    DraftEnd back;
};

struct FirstFit {
    Draft draft;
    bool holds = false;
};

// Least squares on the guide, halving the spans that miss until none does or `most_points` is passed.
// Parameters step by each chord's length to the power `spacing_power`.
[[nodiscard]] FirstFit first_fit(const Guide& guide, const Run& run, int degree, double spacing_power, int most_points,
                                 const Progress& progress);

}  // namespace spile::search
