#pragma once

#include <numbers>

// Inside the library lengths are millimetres and angles radians. Readers, writers and operations convert.
namespace spile {

inline constexpr double millimetres_per_inch = 25.4;
inline constexpr double microns_per_millimetre = 1000.0;

constexpr double to_radians(double degrees) {
    return degrees * std::numbers::pi / 180.0;
}

constexpr double to_degrees(double radians) {
    return radians * 180.0 / std::numbers::pi;
}

}  // namespace spile
