#pragma once

#include <span>
#include <vector>

#include "fit/search/draft.h"

namespace spile::search {

// What controllers accept: Siemens takes weights up to 3.
inline constexpr double least_weight = 0.2;
inline constexpr double greatest_weight = 3.0;

// A homogeneous point that the curve should be at, at a parameter.
struct Station {
    double parameter;
    Vec4 point;
    double importance = 1.0;
};

// Solves for the free control points and weights by linear least squares. The stations' parameters rise.
// False if they do not determine the curve.
[[nodiscard]] bool fit_stations(Draft& draft, std::span<const Station> stations);

// The draft nearest to this one whose free knots are `free_knots`, which may be more or fewer than before.
[[nodiscard]] std::optional<Draft> with_free_knots(const Draft& draft, std::span<const double> free_knots);

}  // namespace spile::search
