#pragma once

#include <numbers>
#include <span>
#include <vector>

#include "fit/smoothing_surface.h"

namespace spile {

// Scattered points as heights over a plane: each one's parameters are its place in that plane, in mm.
// The plane is whichever of XY, XZ, YZ and the points' own best plane lets a coarse surface follow them best, and
// its axes are turned to enclose them tightly. Throws `InputError` if the points lie on a line.
[[nodiscard]] std::vector<SurfaceSample> as_height_field(std::span<const Vec3> points);

// At most `size` of the items, taken in golden-ratio steps: an even stride can pick one column of a grid.
template <class Item>
[[nodiscard]] std::vector<Item> thinned(std::span<const Item> items, std::size_t size) {
    std::vector<Item> few;
    few.reserve(std::min(items.size(), size));
    for (std::size_t i = 0; i < std::min(items.size(), size); ++i) {
        const double place = std::fmod(static_cast<double>(i) * std::numbers::phi, 1.0);
        few.push_back(items[items.size() <= size ? i : static_cast<std::size_t>(place * items.size())]);
    }
    return few;
}

}  // namespace spile
