#pragma once

#include "base/vec.h"

namespace spile {

// Splits a Bézier curve of degree + 1 points, `stride` apart, at `fraction`. `right` comes in as the whole.
inline void subdivide(Vec4* left, Vec4* right, int degree, int stride, double fraction) {
    left[0] = right[0];
    for (int level = 1; level <= degree; ++level) {
        for (int j = 0; j + level <= degree; ++j) {
            right[j * stride] = lerp(right[j * stride], right[(j + 1) * stride], fraction);
        }
        left[level * stride] = right[0];
    }
}

}  // namespace spile
