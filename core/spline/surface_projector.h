#pragma once

#include <vector>

#include "base/box_tree.h"
#include "spline/bezier.h"

namespace spile {

struct SurfaceFoot {
    double u = 0.0;
    double v = 0.0;
    Vec3 point{};
    double distance = 0.0;
};

// Finds the closest point on the whole of a surface. Build one and ask it many times, from any thread.
class SurfaceProjector {
public:
    explicit SurfaceProjector(const Surface& surface);

    [[nodiscard]] SurfaceFoot closest(const Vec3& point) const;

private:
    void add_leaves(BezierPatch patch, int depth, std::vector<Box>& boxes);

    std::vector<BezierPatch> leaves_;  // nearly flat
    BoxTree tree_;
};

}  // namespace spile
