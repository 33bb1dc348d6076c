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

struct FirstFitOptions {
    int degree = 3;
    double spacing_power = 1.0;  // parameters step by each chord's length to this power
    int extra_spans = 0;         // to begin with, beyond the fewest
    int most_points = 1000;
};

// Least squares on the guide, halving the spans that miss until none does or there are too many points.
[[nodiscard]] FirstFit first_fit(const Guide& guide, const Run& run, const FirstFitOptions& options,
                                 const Progress& progress);

}  // namespace spile::search
