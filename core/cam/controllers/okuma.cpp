#include <fmt/core.h>

#include "cam/controllers/controllers.h"

namespace spile {
namespace {

// OSP selects a work offset with G15 H and a tool's length with G56 H.
void begin(BlockWriter& out, const ProgramFrame& frame) {
    write_heading(out, frame);
    out.block(frame.machine.inches ? "G20" : "G21");
    out.block("G17 G90 G94 G40 G80");
    out.block(fmt::format("G15 H{}", frame.machine.work_offset));
    write_tool_and_rise(out, frame, "G56");
    write_spindle_start(out, frame);
}

}  // namespace

Controller okuma_controller() {
    return {.name = "okuma",
            .title = "Okuma",
            .begin = begin,
            .end = linuxcnc_controller().end,
            .needs_decimal_points = true,
            .capital_comments = true,
            .caveat = "No Okuma manual confirms these blocks. Check G15 H and G56 H."};
}

}  // namespace spile
