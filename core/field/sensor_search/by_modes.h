#pragma once

#include "base/progress.h"
#include "field/sensor_search/rows.h"

namespace spile::sensor_search {

// A snapshot is taken to be `mean`, plus `shapes` times independent numbers of variance 1, plus noise.
struct Modes {
    Vector mean;
    Matrix shapes;  // orthogonal, the strongest first
    double noise;   // a variance
};

[[nodiscard]] Modes modes_of(const Matrix& values, Index most);

// The expected departure from the mean at every place, given those at `rows`.
[[nodiscard]] Matrix modes_through(const Modes& modes, const Rows& rows, const Matrix& departures);

// The first pivots of the leading `count` modes.
[[nodiscard]] Rows pivot_rows(const Modes& modes, int count);

// Moves each sensor in turn to where it most lowers the expected squared error, until none moves.
[[nodiscard]] Rows exchanged(const Modes& modes, Rows rows, const Progress& progress);

}  // namespace spile::sensor_search
