#pragma once

#include <vector>

#include "fit/search/guide.h"
#include "fit/search/spans.h"

namespace spile::search {

// The search keeps this far inside each limit, so that what one window accepts never blocks the next.
inline constexpr double accepted_share = 0.997;

// The optimiser only presses curvature towards its limit, so this much of the limit is accepted.
inline constexpr double accepted_harshness = 1.25;

// Moves each of the draft's feet to its point's nearest place, in order. Returns the indices, into the feet,
// of the points that are still too far away.
[[nodiscard]] std::vector<int> settle_feet(Draft& draft, const Spans& spans, const Guide& guide);

struct Stray {
    int chord;
    double parameter;
};

// Where the draft is not proved to stay inside the band.
[[nodiscard]] std::vector<Stray> find_strays(const Draft& draft, const Guide& guide);

// The chord that the draft's place at `t` answers to.
[[nodiscard]] int chord_at(const Draft& draft, double t);

struct Harshness {
    int chord;
    int span;
    double fraction;
    double value;
};

// The places that bend harder than a share of the limit, from a fine scan of each span and its slowest points.
[[nodiscard]] std::vector<Harshness> harsher_than(const Draft& draft, const Spans& spans, const Guide& guide,
                                                  double share_of_limit);

}  // namespace spile::search
