#pragma once

#include "cam/block_writer.h"

namespace spile {

Controller fanuc_controller();
Controller mitsubishi_controller();
Controller siemens_controller();
Controller heidenhain_controller();
Controller linuxcnc_controller();
Controller grbl_controller();
Controller haas_controller();
Controller marlin_controller();
Controller okuma_controller();
Controller toshiba_controller();

// Blocks that several controllers share.

// The opening comments, then the machine's own header.
void write_heading(BlockWriter& out, const ProgramFrame& frame);

// Plane, units, absolute, feed per minute, no compensation or cycle, and the work offset.
void write_known_state(BlockWriter& out, const ProgramFrame& frame);

// Changes the tool, if one is named, and raises it with `length_code` applying its length.
void write_tool_and_rise(BlockWriter& out, const ProgramFrame& frame, std::string_view length_code = "G43");

// Starts the spindle, then the coolant.
void write_spindle_start(BlockWriter& out, const ProgramFrame& frame);
void write_coolant_start(BlockWriter& out, const ProgramFrame& frame);

// Stops the spindle and the coolant, then writes the machine's own footer.
void write_stop(BlockWriter& out, const ProgramFrame& frame);

// A tape's "%" and O number, and its M30 and "%".
void write_tape_start(BlockWriter& out, const ProgramFrame& frame);
void write_tape_end(BlockWriter& out, const ProgramFrame& frame);

// G06.2, with `decimals` in its knots and weights, of which the largest is `top_weight`.
void write_g062(BlockWriter& out, const Curve& curve, int decimals, double top_weight);

}  // namespace spile
