#pragma once

#include "project/data.h"
#include "spline/surface.h"

// Knot edits for a `Data` that holds a curve or a surface. A curve ignores `along`. They throw `InputError`.
namespace spile::ui {

[[nodiscard]] const Knots& knots_of(const Data& spline, Direction along);
[[nodiscard]] Data with_knot_repeated(const Data& spline, Direction along, double knot, int multiplicity);
[[nodiscard]] Data with_knot_slid(const Data& spline, Direction along, double knot, double to);

// A sentence on how far an edit moved the shape.
[[nodiscard]] std::string change_remark(const Data& before, const Data& after);

}  // namespace spile::ui
