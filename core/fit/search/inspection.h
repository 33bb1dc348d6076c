#pragma once

#include <vector>

#include "fit/search/guide.h"
#include "fit/search/spans.h"

namespace spile::search {

// The search keeps this far inside each limit, so that what one window accepts never blocks the next.
inline constexpr double accepted_share = 0.997;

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

// Calls on a fine scan of each span. A turn between two samples that is sharper than either shows counts too.
[[nodiscard]] std::vector<Harshness> harsher_than(const Draft& draft, const Spans& spans, const Guide& guide,
                                                  double share_of_limit);

}  // namespace spile::search
