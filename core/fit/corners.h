#pragma once

#include <vector>

#include "fit/target.h"

namespace spile {

// The indices of the points where the shape turns sharply, in order. An open target's ends are not listed, and a
// closed one's seam is listed as 0. A corner's turn is far larger than its neighbours', and than noise within
// `tolerance` could make it (docs/fitting.md).
[[nodiscard]] std::vector<int> find_corners(const Target& target, double tolerance);

}  // namespace spile
