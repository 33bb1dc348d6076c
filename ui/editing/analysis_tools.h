#pragma once

#include "ui/editing/editor.h"

namespace spile::ui {

// Clicks hold or load the places of an `analyse` step's body.
void start_condition_tool(Editor& editor, const std::string& id);

// Clicks quarter the cells of a step's T-spline.
void start_cell_tool(Editor& editor, const std::string& id);

}  // namespace spile::ui
