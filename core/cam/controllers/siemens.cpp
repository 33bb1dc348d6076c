#include <fmt/core.h>

#include "cam/controllers/controllers.h"
#include "spline/refinement.h"

namespace spile {
namespace {

void begin(BlockWriter& out, const ProgramFrame& frame) {
    write_heading(out, frame);
    out.block(frame.machine.inches ? "G700" : "G710");  // unlike G70 and G71, these also set the feed's units
    out.block("G17 G90 G94 G40");
    out.block(frame.machine.work_offset <= 4 ? fmt::format("G{}", 53 + frame.machine.work_offset)
                                             : fmt::format("G{}", 500 + frame.machine.work_offset));
    if (frame.machine.tool) {
        out.block(fmt::format("T{} M6", *frame.machine.tool));
        out.block("D1");
    }
    out.rapid("Z", {0.0, 0.0, frame.safe_z});
    write_spindle_start(out, frame);
}

void end(BlockWriter& out, const ProgramFrame& frame) {
    write_stop(out, frame);
    out.block("M30");
}

// The first point is the tool's position, with weight 1. Point i's block carries u(i + 2) - u(i + 1); where
// that is 0 the control ignores it, and a neighbour's stands in.
void write_bspline(BlockWriter& out, const Curve& curve) {
    const unsigned axes = out.axes_used(curve);
    if (out.state().modes.motion == Motion::Spline) {
        out.block("G1" + out.exact_axis_words(out.state().at, axes));  // ends the curve before
    }
    const double scale = 1000.0 * curve.count() / (curve.end() - curve.start());
    for (int i = 1; i < curve.count(); ++i) {
        const int owner = std::clamp(i, curve.degree() - 1, curve.count() - 2);
        std::string words = i == 1 ? fmt::format("BSPLINE SD={}", curve.degree()) : "";
        words += out.axis_words(curve.points()[i], axes);
        words += curve.is_rational() ? " PW=" + out.number(curve.weights()[i] / curve.weights()[0], 4) : "";
        words += " PL=" + out.number((curve.knots()[owner + 2] - curve.knots()[owner + 1]) * scale, 3);
        out.motion_block(words);
    }
    out.state().modes.motion = Motion::Spline;
}

// Where a curve must be cut for its weights to stay under 3: the last knot before the first that is too heavy.
std::optional<double> cut_for_weights(const Curve& curve) {
    const std::vector<double>& weights = curve.weights();
    const auto heavy = std::find_if(weights.begin(), weights.end(), [&](double w) { return w > 3.0 * weights[0]; });
    if (heavy == weights.end()) {
        return std::nullopt;
    }
    const double knot = curve.knots()[static_cast<int>(heavy - weights.begin())];
    return knot > curve.start() ? knot : (curve.start() + curve.knots()[curve.degree() + 1]) / 2.0;
}

void write_smooth_part(BlockWriter& out, Curve rest) {
    while (const std::optional<double> cut = cut_for_weights(rest)) {
        write_smooth_part(out, trimmed(rest, rest.start(), *cut));
        rest = trimmed(rest, *cut, rest.end());
    }
    write_bspline(out, rest);
}

// PL=0 is untested, so a curve ends at each repeated knot.
void write_spline(BlockWriter& out, const Curve& curve) {
    double start = curve.start();
    for (const double knot : curve.knots().breaks()) {
        if (knot > start && curve.knots().multiplicity(knot) > 1) {
            write_smooth_part(out, trimmed(curve, start, knot));
            start = knot;
        }
    }
}

}  // namespace

Controller siemens_controller() {
    return {.name = "siemens",
            .title = "Siemens 840D",
            .begin = begin,
            .end = end,
            .splines = {.rational = true, .extra_blocks = 0, .write = write_spline},
            .semicolon_comments = true,
            .spline_caveat = "Which BSPLINE block owns which PL comes from a third party, not from Siemens.",
            .own_codes = ",BSPLINE,G700,G710,G642,"};
}

}  // namespace spile
