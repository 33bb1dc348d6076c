#pragma once

#include <string>
#include <vector>

#include "ui/viewport/camera.h"

namespace spile::ui {

class Session;

struct SnapModes {
    bool grid = false;
    bool end = true;
    bool midpoint = true;
    bool point = false;  // control points and measured points
    bool ortho = false;
};

// Where the pointer is asking to be, and how it may get there.
struct Aim {
    Pixel pixel{};
    std::optional<Vec3> base{};  // the previous point: it fixes the plane's height, and ortho runs from it
    std::optional<int> axis{};   // a lock, which needs a base
    bool toggles_ortho = false;  // Shift
    bool suspends = false;       // Alt: no snapping to points
};

struct Snapped {
    Vec3 point{};
    std::string label{};  // such as "End"; empty for a free point
};

// Turns pixels into points, for the length of one gesture.
class Snapper {
public:
    // Gathers the visible steps' points, leaving out those of the step that is being changed and its dependents.
    explicit Snapper(const Session& session, const std::string& changing = {});

    void add_end(const Vec3& point) { ends_.push_back(point); }

    [[nodiscard]] Snapped snap(const Aim& aim, const SnapModes& modes, const Camera& camera, WorkPlane plane,
                               double grid_spacing) const;

private:
    std::vector<Vec3> ends_;
    std::vector<Vec3> midpoints_;
    std::vector<Vec3> points_;
};

// "x,y" or "x,y,z", the same after "@" for a step from `base`, or "@length<degrees". Two coordinates run across and
// up the plane; three are world coordinates. Throws `InputError` for anything else.
[[nodiscard]] Vec3 typed_point(std::string_view text, WorkPlane plane, const std::optional<Vec3>& base);

}  // namespace spile::ui
