#pragma once

#include <span>
#include <vector>

#include "spline/surface.h"

namespace spile {

// How the parameter advances from one point to the next.
enum class Spacing {
    Chord,        // by the distance
    Centripetal,  // by its square root, which overshoots less at sharp turns
    Uniform,      // equally
    X,            // by the change in x, for the graph of a function
};

// One parameter for each point, rising from 0 to 1. With `closed` there is one more, for the return to the first.
// Throws `InputError` if two neighbours get the same parameter.
[[nodiscard]] std::vector<double> spaced_parameters(std::span<const Vec3> points, Spacing spacing, bool closed = false);

// The same along one direction of a grid with v running fastest: the mean over its lines, weighted by their lengths.
[[nodiscard]] std::vector<double> grid_parameters(std::span<const Vec3> points, int v_count, Direction along,
                                                  Spacing spacing, bool closed = false);

// Throws `InputError` unless that many points make at least two whole rows of at least two.
void check_grid(std::size_t point_count, int v_count);

}  // namespace spile
