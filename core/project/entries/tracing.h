#pragma once

#include <vector>

#include "spline/curve.h"

namespace spile {

// Kind "tracing", which serves as curves: outlines that lie over the image that is their step's input.
struct Tracing {
    std::vector<Curve> outlines;
    double pixel_size;  // mm
    double height;      // mm, of the solid that they make
};

}  // namespace spile
