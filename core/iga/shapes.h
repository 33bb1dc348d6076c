#pragma once

#include <cmath>

#include "iga/extraction.h"

namespace spile::iga {

// Something to integrate over: an element, or its side, edge or point.
struct Cell {
    static constexpr double free = -1.0;

    int patch = 0;
    int element = 0;
    Vec3 at{free, free, free};  // the element's coordinates, from 0 to 1, that are held
};

// An element's functions and geometry at one place. Derivatives are by the element's own coordinates.
struct Shapes {
    std::vector<double> values{};
    std::vector<Vec3> slopes{};
    std::vector<Vec3> curvatures{};  // by uu, vv and uv; only when asked for

    Vec3 point{};
    std::array<Vec3, 3> tangents{};  // a surface's third is its unit normal
    std::array<Vec3, 3> bends{};     // the point's second derivatives, as `curvatures`
    std::array<Vec3, 3> duals{};     // the gradients of the coordinates; zero where the patch is degenerate
    double jacobian = 0.0;

    // Of the cell: its volume, area or length for each unit of its free coordinates, and a side's outward normal.
    // All of a surface has the surface's normal.
    double measure = 0.0;
    Vec3 normal{};

    [[nodiscard]] Vec3 gradient(std::size_t function) const {
        return duals[0] * slopes[function].x + duals[1] * slopes[function].y + duals[2] * slopes[function].z;
    }

    // At `local`, which agrees with the cell's held coordinates.
    void evaluate(const Extraction& space, const Cell& cell, const Vec3& local, bool with_curvatures = false);
};

struct GaussPoint {
    Vec3 local;
    double weight;
};

// Degree + 1 + `extra` points along each free coordinate.
[[nodiscard]] std::vector<GaussPoint> gauss_points(const Extraction& space, const Cell& cell, int extra = 0);

}  // namespace spile::iga
