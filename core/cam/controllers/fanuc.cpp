#include <fmt/core.h>

#include "cam/controllers/controllers.h"

namespace spile {
namespace {

void begin(BlockWriter& out, const ProgramFrame& frame) {
    write_tape_start(out, frame);
    write_known_state(out, frame);
    write_tool_and_rise(out, frame);
    write_spindle_start(out, frame);
}

// K and R are nine-digit counts of the least increment, so both are scaled up until rounding them moves nothing.
void write_spline(BlockWriter& out, const Curve& curve) {
    const int decimals = out.style().decimals;
    write_g062(out, curve, decimals, std::pow(10.0, std::max(7 - decimals, 0)));
}

// A power of ten with a hundred counts for each step along the control polygon, and at most eight digits.
double last_knot(const BlockWriter& out, const Curve& curve, int decimals) {
    double length = out.step();
    for (int i = 1; i < curve.count(); ++i) {
        length += distance(curve.points()[i - 1], curve.points()[i]);
    }
    return std::pow(10.0, std::clamp(std::ceil(std::log10(100.0 * length / out.step())), 5.0, 8.0) - decimals);
}

}  // namespace

void write_g062(BlockWriter& out, const Curve& curve, int decimals, double top_weight) {
    const double knot_scale = last_knot(out, curve, decimals) / (curve.end() - curve.start());
    const double weight_scale = top_weight / *std::max_element(curve.weights().begin(), curve.weights().end());
    const unsigned axes = out.axes_used(curve);
    const bool rational = curve.is_rational();
    const Vec3 start = out.state().at;
    for (int i = 0; i <= curve.count() + curve.degree(); ++i) {
        std::string words = i == 0 ? fmt::format("G06.2 P{} K", curve.degree() + 1) : "K";
        words += out.number((curve.knots()[i] - curve.start()) * knot_scale, decimals);
        if (i < curve.count()) {
            words += i == 0 ? out.exact_axis_words(start, axes) : out.axis_words(curve.points()[i], axes);
            words += rational ? " R" + out.number(curve.weights()[i] * weight_scale, decimals) : "";
        }
        out.motion_block(words);
    }
}

Controller fanuc_controller() {
    return {.name = "fanuc",
            .title = "Fanuc",
            .begin = begin,
            .end = write_tape_end,
            .splines = {.rational = true, .extra_blocks = 4, .write = write_spline},
            .needs_decimal_points = true,
            .capital_comments = true,
            .spline_caveat = "G06.2 is an option. Some series need G05 P10000 before it.",
            .own_codes = ",G6.2,G5,G5.1,M98,M99,"};
}

}  // namespace spile
