#pragma once

#include "base/progress.h"
#include "base/vec.h"
#include "field/sensor_search/rows.h"

namespace spile::sensor_search {

// Where the places lie for a spline and for even spacing, scaled to about 1. Rows that run along a section lie on a
// line, by their distance along it.
struct Layout {
    std::vector<Vec3> at;
    bool is_section = false;
};

[[nodiscard]] Layout layout_of(const std::vector<Vec3>& places);

// At equal steps along a section. Elsewhere each is the farthest from those before it.
[[nodiscard]] Rows even_rows(const Layout& layout, int count);

// The cubic polyharmonic spline through `readings` at `rows`, at every place. On a line it is the natural cubic spline.
[[nodiscard]] Matrix spline_through(const Layout& layout, const Rows& rows, const Matrix& readings);
[[nodiscard]] Matrix spline_misses(const Layout& layout, const Matrix& values, const Rows& rows);

// Those whose spline misses least, by a genetic search.
[[nodiscard]] Rows evolved_rows(const Layout& layout, const Matrix& values, int count, int seed,
                                const Progress& progress);

}  // namespace spile::sensor_search
