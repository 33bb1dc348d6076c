#include <fmt/core.h>

#include "cam/controllers/controllers.h"

namespace spile {
namespace {

// Marlin takes one command a line. Planes and work offsets are build options, so they are named only when needed.
void begin(BlockWriter& out, const ProgramFrame& frame) {
    write_heading(out, frame);
    out.block(frame.machine.inches ? "G20" : "G21");
    out.block("G90");
    if (frame.machine.work_offset != 1) {
        out.block(fmt::format("G{}", 53 + frame.machine.work_offset));
    }
    write_tool_and_rise(out, frame);
    out.block(fmt::format("M3 S{:.0f}", frame.machine.spindle_speed));
    write_coolant_start(out, frame);
}

}  // namespace

Controller marlin_controller() {
    return {.name = "marlin",
            .title = "Marlin",
            .begin = begin,
            .end = write_stop,
            .vertical_arcs = false,
            .changes_tools = false,
            .has_least_increment = false,
            .most_decimals = 4,
            .repeats_motion_codes = true,
            .semicolon_comments = true,
            .caveat = "Arcs need ARC SUPPORT in the build. Their chords, often 1 mm long, add to the deviation.",
            .own_codes = ",G5,G38.2,G38.3,"};
}

}  // namespace spile
