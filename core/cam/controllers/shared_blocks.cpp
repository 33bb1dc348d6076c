#include <fmt/core.h>

#include "cam/controllers/controllers.h"

namespace spile {

void write_heading(BlockWriter& out, const ProgramFrame& frame) {
    out.comment("Part " + frame.name.substr(0, 60));
    for (const std::string& note : frame.notes) {
        out.comment(note);
    }
    for (const std::string& line : frame.machine.header) {
        out.block(line);
    }
}

void write_known_state(BlockWriter& out, const ProgramFrame& frame) {
    out.block(frame.machine.inches ? "G20" : "G21");
    out.block("G17 G90 G94 G40 G80");
    out.block(fmt::format("G{}", 53 + frame.machine.work_offset));
}

void write_tool_and_rise(BlockWriter& out, const ProgramFrame& frame, std::string_view length_code) {
    if (const std::optional<int> tool = frame.machine.tool) {
        out.block(fmt::format("T{} M6", *tool));
        out.carry(std::string(length_code), fmt::format("H{}", *tool));
    }
    out.rapid("Z", {0.0, 0.0, frame.safe_z});
}

void write_spindle_start(BlockWriter& out, const ProgramFrame& frame) {
    out.block(fmt::format("S{:.0f} M3", frame.machine.spindle_speed));
    write_coolant_start(out, frame);
}

void write_coolant_start(BlockWriter& out, const ProgramFrame& frame) {
    if (frame.machine.coolant != Coolant::Off) {
        out.block(frame.machine.coolant == Coolant::Flood ? "M8" : "M7");
    }
}

void write_stop(BlockWriter& out, const ProgramFrame& frame) {
    out.block("M5");
    out.block("M9");
    for (const std::string& line : frame.machine.footer) {
        out.block(line);
    }
}

void write_tape_start(BlockWriter& out, const ProgramFrame& frame) {
    out.unnumbered("%");
    out.unnumbered(fmt::format("O{:04}", frame.machine.program_number));
    write_heading(out, frame);
}

void write_tape_end(BlockWriter& out, const ProgramFrame& frame) {
    write_stop(out, frame);
    out.block("M30");
    out.unnumbered("%");
}

}  // namespace spile
