#include "cam/controllers/controllers.h"

namespace spile {
namespace {

void begin(BlockWriter& out, const ProgramFrame& frame) {
    write_tape_start(out, frame);
    write_known_state(out, frame);
    write_tool_and_rise(out, frame);
    out.block(frame.blend > 0.0 ? "G187 P3 E" + out.length(frame.blend) : "G61");
    write_spindle_start(out, frame);
}

}  // namespace

Controller haas_controller() {
    return {.name = "haas",
            .title = "Haas",
            .begin = begin,
            .end = write_tape_end,
            .blends = true,
            .needs_decimal_points = true,
            .capital_comments = true,
            .caveat = "The meaning of G187 P and E comes from third parties, not from Haas.",
            .own_codes = ",G187,G154,M97,M98,M99,"};
}

}  // namespace spile
