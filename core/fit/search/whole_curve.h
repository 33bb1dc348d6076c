#pragma once

#include <vector>

#include "fit/fit_curve.h"
#include "fit/search/draft.h"

namespace spile::search {

struct Assembly {
    Curve curve;                // clamped
    std::vector<double> hints;  // the parameter of each of the target's points
};

// Joins a target's runs at their corners. A closed curve starts at its first corner; a smooth one at the knot
// nearest the first point.
[[nodiscard]] Assembly assemble(const std::vector<Draft>& runs, const Target& target);

// Moves the runs' control points as little as will take the curve exactly through the pinned points.
void snap_to_pins(std::vector<Draft>& runs, const Target& target, const std::vector<int>& pinned);

}  // namespace spile::search
