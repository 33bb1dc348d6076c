#include "cam/controllers/controllers.h"

namespace spile {
namespace {

void begin(BlockWriter& out, const ProgramFrame& frame) {
    write_heading(out, frame);
    write_known_state(out, frame);
    write_tool_and_rise(out, frame);
    write_spindle_start(out, frame);
}

}  // namespace

Controller grbl_controller() {
    return {.name = "grbl",
            .title = "GRBL",
            .begin = begin,
            .end = linuxcnc_controller().end,
            .changes_tools = false,
            .has_least_increment = false,
            .most_decimals = 4,  // it reads eight digits
            .caveat = "GRBL cuts arcs as chords within its setting 12, which adds to the deviation.",
            .own_codes =
                ",G0,G1,G2,G3,G4,G10,G17,G18,G19,G20,G21,G28,G28.1,G30,G30.1,G38.2,G38.3,G38.4,G38.5,G40,"
                "G43.1,G49,G53,G54,G55,G56,G57,G58,G59,G61,G80,G90,G91,G91.1,G92,G92.1,G93,G94,"
                "M0,M1,M2,M3,M4,M5,M7,M8,M9,M30,M56,",
            .knows_only_own_codes = true};
}

}  // namespace spile
