#include "form/compensate.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "base/input_error.h"
#include "form/bent_moves.h"
#include "form/inspect.h"
#include "form/made_points.h"
#include "support/environment.h"

namespace spile {
namespace {

using namespace test;
using testing::HasSubstr;

double warp(double x, double y) {
    return 0.3 * std::sin(x / 32.0) * std::sin(y / 25.0) + 0.001 * x;
}

const Correction& board() {
    static const Correction correction = Correction::following(plate(41, 33, 100, 80, warp));
    return correction;
}

Compensated followed(const std::string& moves, const CompensateOptions& options = {}) {
    return compensate(read_program("G21 G90 G17\n" + moves + "M2\n"), board(), options);
}

std::string refusal_of(const std::string& moves, const CompensateOptions& options = {}) {
    try {
        return followed(moves, options).program.text;
    } catch (const InputError& error) {
        return error.what();
    }
}

// Of the cuts that are not plunges, from that depth under the board.
double worst_depth_error(const Program& program, double depth) {
    double worst = 0.0;
    for (const Move& move : program.moves) {
        for (const Vec3& point : move.cuts() && !move.is_vertical() ? samples_along(move, 0.2) : std::vector<Vec3>()) {
            worst = std::max(worst, std::abs(point.z - warp(point.x, point.y) + depth));
        }
    }
    return worst;
}

TEST(Compensate, FollowsABoardWithEveryKindOfMove) {
    const std::string start = "G0 Z5\nG0 X10 Y10\nG1 Z-0.1 F100\n";
    for (const std::string& moves :
         {start + "G1 X90 (top)\nY70\nG3 X50 Y70 I-20 J-20\nG2 X50 Y70 I0 J-25\nG0 Z5\n",
          start + "G91\nG1 X80\nY60\nG2 X-40 Y0 R20\nG0 Z5\nG0 X-20\nG1 Z-5\nG1 Y-50\nG90\nG0 Z5\n",
          start + "G5 X80 Y60 I30 J0 P-30 Q0\nG1 Z5\nG0 X20 Y20\nG1 Z-0.1\nX30\n",
          std::string("G20\nG0 X1 Y1 Z0.2\nG1 Z-0.003937 F10\nX3.5 Y2\n"),
          std::string("G0 X10 Y10\nG1 Z-0.1 F100\nX90 Y60\n"),
          std::string("G0 X10 Y10 Z5\nG0 Z-0.1\nG1 X90 Y60 F100\n")}) {
        SCOPED_TRACE(moves);
        const Compensated done = followed(moves);
        EXPECT_LE(worst_depth_error(done.program, 0.1), done.max_deviation + 1e-5);
        EXPECT_LE(done.max_deviation, 0.005);
        EXPECT_LT(distance(done.program.moves.back().to, read_program("G21 G90\n" + moves).moves.back().to), 0.4);
        if (has_program("rs274")) {
            const ScratchFolder folder;
            EXPECT_EQ(run_program({"env", "HOME=" + folder.path().string(), "rs274", "-g",
                                   folder.write("a.nc", done.program.text)})
                          .status,
                      0);
        }
    }
}

TEST(Compensate, SplitsOnlyAsTheToleranceNeeds) {
    const Program line = read_program("G21 G90\nG0 X0 Y5 Z5\nG1 Z-1 F100\nN7 X100 (pass)\nG0 Z5\n");
    const Correction tilt =
        Correction::following(plate(3, 3, 100, 10, [](double x, double) { return 0.002 * x + 0.1; }));
    EXPECT_EQ(compensate(line, tilt).program.text,
              "G21 G90\nG0 X0 Y5 Z5\nG1 Z-0.9 F100\nN7 X100. Z-0.7 (pass)\nG0 Z5\n");

    // A parabola of curvature k takes chords of sqrt(8 t / k): 20 mm here, at the whole of the tolerance.
    const Correction bow = Correction::following(plate(5, 3, 100, 10, [](double x, double) { return 5e-5 * x * x; }));
    EXPECT_EQ(compensate(line, bow).program.cutting_blocks(), 1 + 6);
}

TEST(Compensate, FlattensArcsThatCannotBecomeHelices) {
    const Compensated done = followed("G0 X10 Y40 Z5\nG1 Z-0.5 F100\nG18 G2 X30 Z-0.5 I10 K100\n");
    EXPECT_LE(done.max_deviation, 0.005);
    const Vec3 centre{20, 40, 99.5};
    for (const Move& move : std::span(done.program.moves).subspan(2)) {
        const Vec3 middle = move.point_at(0.5);
        EXPECT_NEAR(distance(middle - Vec3{0, 0, warp(middle.x, middle.y)}, centre), std::hypot(10.0, 100.0), 0.005);
    }
}

TEST(Compensate, RefusesWhatWouldGoWrong) {
    const std::string start = "G0 X10 Y10 Z5\nG1 Z-0.1 F100\n";
    EXPECT_THAT(refusal_of(start + "X120\n"), HasSubstr("line 4: the cut runs over 5 mm beyond the measured area"));
    EXPECT_THAT(followed(start + "X103\n").warnings, testing::ElementsAre(HasSubstr("leaves the measured area")));
    EXPECT_THAT(refusal_of(start + "X50 Y40\n", {.max_correction = 0.2}), HasSubstr("over the cap of 0.2 mm"));
    EXPECT_THAT(refusal_of(start + "G0 Z0.2\nX95 Y75\n"), HasSubstr("line 5: this rapid would touch the surface"));
    EXPECT_THAT(refusal_of(start + "G0 Z5\nX50 Y40\nZ0.2\n"), HasSubstr("line 6: this rapid would touch the surface"));
    EXPECT_THAT(refusal_of(start + "G81 X20 Y20 Z-2 R1\n"), HasSubstr("line 4: this cycle"));
    EXPECT_THAT(refusal_of(start + "G1 X[#1+2]\n"), HasSubstr("line 4: this cycle, macro"));
    EXPECT_THAT(refusal_of(start + "G41 D1 X20\n"), HasSubstr("line 4: under cutter compensation"));
    EXPECT_THAT(refusal_of(start + "G92 X0\n"), HasSubstr("line 4: G92 shifts"));
    EXPECT_THAT(refusal_of("G54\n" + start + "G55\n"), HasSubstr("several work offsets"));
    EXPECT_THAT(refusal_of(start + "/X20\n"), HasSubstr("line 4: this move would cut uncorrected"));
    EXPECT_THAT(refusal_of(start + "X20 A90\n"), HasSubstr("line 4: this move would cut uncorrected"));
    EXPECT_THAT(refusal_of("G0 X1 Y1\nG1 X50 F100\n"), HasSubstr("line 3: this move would cut uncorrected"));
    EXPECT_THAT(refusal_of(start + "X20\n", {"fanuc", 0.001}), HasSubstr("too fine"));
}

TEST(Compensate, NeverAddsAHeightToARapidAfterHoming) {
    const std::string again = "G28\nG0 X20 Y20\nG0 Z5\n";
    EXPECT_THAT(followed("G0 X50 Y40 Z5\nG1 Z-0.1 F100\nG1 Z5\n" + again).program.text, HasSubstr(again));
}

// The machine cuts too high by `error`, wherever it goes. The probe touches the floor of each pass.
TEST(Compensate, CancelsAMachinesErrorTenfold) {
    const auto error = [](double x, double y) {
        return 0.02 * std::cos(x / 25.0) + 0.015 * std::sin(x / 40.0) * std::sin(y / 17.0);
    };
    const auto machined = [&](const Program& program, double spacing) {
        std::vector<Vec3> part;
        for (const Move& move : program.moves) {
            for (double x = 0.0; move.cuts() && x <= 100.0; x += spacing) {
                if (move.to.x != move.from.x && (x - move.from.x) * (x - move.to.x) <= 0.0) {
                    const Vec3 tip = move.point_at((x - move.from.x) / (move.to.x - move.from.x));
                    part.push_back({x, tip.y, tip.z + error(x, tip.y)});
                }
            }
        }
        return part;
    };
    std::string text = "G21 G90\nG0 X0 Y0 Z5\nG1 Z-1 F500\n";
    for (int pass = 0; pass <= 6; ++pass) {
        text += fmt::format("Y{}\nX{}\n", 10 * pass, pass % 2 == 0 ? 100 : 0);
    }
    const Program first = read_program(text + "G0 Z5\nM2\n");
    const std::vector<Vec3> measured = machined(first, 10.0);
    const Program second = compensate(first, Correction::cancelling(measured), {.tolerance = 0.001}).program;
    EXPECT_LT(inspect({machined(second, 2.5)}).minimum_zone.width, inspect({measured}).minimum_zone.width / 10.0);

    const Nominal floor(TriangleMesh{{{-9, -9, -1}, {300, -9, -1}, {-9, 300, -1}}, {{0, 1, 2}}});
    const Program third = compensate(first, Correction::cancelling(measured, &floor), {.tolerance = 0.001}).program;
    for (const Vec3& point : machined(third, 2.5)) {
        EXPECT_NEAR(point.z, -1.0, 0.0012);
    }
}

}  // namespace
}  // namespace spile
