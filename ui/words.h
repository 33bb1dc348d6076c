#pragma once

#include <string>

#include "base/number_text.h"
#include "base/vec.h"

// Phrases for labels and messages. Unlike text.h, this needs no Qt.
namespace spile::ui {

// Such as "1 control point" or "3 control points".
[[nodiscard]] inline std::string counted(std::size_t count, const std::string& noun) {
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

// In µm below a tenth of a millimetre.
[[nodiscard]] inline std::string length_text(double millimetres) {
    return std::abs(millimetres) < 0.1 && millimetres != 0.0 ? rounded_text(millimetres * 1000.0, 3) + " µm"
                                                             : rounded_text(millimetres, 5) + " mm";
}

// To twelve digits, so that a value worked out from picked points reads 90 and not 89.99999999999999.
[[nodiscard]] inline double tidy(double value) {
    return parse_number(rounded_text(value, 12)).value_or(value);
}

[[nodiscard]] inline std::string point_text(const Vec3& point) {
    return fixed_text(point.x, 3) + ", " + fixed_text(point.y, 3) + ", " + fixed_text(point.z, 3);
}

}  // namespace spile::ui
