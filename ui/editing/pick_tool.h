#pragma once

#include "ui/editing/editor.h"

namespace spile::ui {

// What the user has clicked or typed.
struct Picks {
    std::vector<Vec3> points{};
    WorkPlane plane = WorkPlane::XY;
    bool closed = false;
    std::optional<double> number{};  // typed in place of the remaining points
};

// A tool that only asks for points, such as drawing, moving or measuring.
struct PickRecipe {
    std::vector<std::string> prompts;  // one for each point; the last repeats
    std::size_t least = 1;
    bool is_open_ended = false;   // takes points until Enter, and can be closed; otherwise exactly `least`
    bool takes_number = false;    // after the first point; otherwise a number is a distance towards the pointer
    bool picks_geometry = false;  // a click on a curve or a surface takes the point there, not on the plane

    // Given the points so far with the pointer's last, once there are `least`. It may also preview a document.
    std::function<Drawing(const Picks&)> preview{};
    std::function<void(const Picks&)> finish;
};

[[nodiscard]] std::unique_ptr<Tool> make_pick_tool(Editor& editor, PickRecipe recipe);

}  // namespace spile::ui
