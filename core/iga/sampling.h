#pragma once

#include "base/point_set.h"
#include "iga/analyse.h"

namespace spile {

// A solution at a lattice of points in each element. Elements share no points, since stress may jump between them.
struct Sampled {
    std::vector<Vec3> points{};
    std::vector<std::vector<Vec3>> fields{};  // as the solution's

    // xx, yy, zz, xy, yz and zx, or a flux of heat and three zeros. Modes have none.
    std::vector<std::array<double, 6>> stresses{};
    std::vector<double> intensities{};  // von Mises' stress, or the size of the flux

    int corners_per_cell = 4;  // quadrilaterals, or hexahedra in VTK's order
    std::vector<int> corners{};
    std::vector<std::array<int, 2>> element_lines{};
};

// Surfaces whole, and volumes by their faces.
[[nodiscard]] Sampled sample_skin(const Solution& solution);

// Volumes throughout.
[[nodiscard]] Sampled sample_body(const Solution& solution);

// An even grid of about `count` by `count` points on a side, or on all of a surface, where the first field moves them.
// Throws `InputError` for another place, or for temperatures.
[[nodiscard]] PointSet deformed_face(const Solution& solution, const Place& place, int count);

}  // namespace spile
