#include "cam/controllers/controllers.h"

namespace spile {
namespace {

void begin(BlockWriter& out, const ProgramFrame& frame) {
    write_heading(out, frame);
    write_known_state(out, frame);
    out.block("G91.1");
    out.block(frame.blend > 0.0 ? "G64 P" + out.length(frame.blend) + " Q0" : "G61");  // Q0: merge no lines
    write_tool_and_rise(out, frame);
    write_spindle_start(out, frame);
}

void end(BlockWriter& out, const ProgramFrame& frame) {
    write_stop(out, frame);
    out.block("M2");
}

}  // namespace

// Its G5.2 takes no knots and is cut as biarcs to no tolerance, so it gets lines and arcs.
Controller linuxcnc_controller() {
    return {.name = "linuxcnc",
            .title = "LinuxCNC",
            .begin = begin,
            .end = end,
            .blends = true,
            .has_least_increment = false,
            .own_codes = ",G64 P,G5,G5.1,G5.2,G5.3,G38.2,G38.3,G90.1,G91.1,M98,M99,"};
}

}  // namespace spile
