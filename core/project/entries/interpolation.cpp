#include <algorithm>

#include <fmt/core.h>

#include "base/box.h"
#include "base/input_error.h"
#include "base/point_set.h"
#include "fit/certificate.h"
#include "fit/fit_surface.h"
#include "fit/fit_t_spline.h"
#include "fit/height_field.h"
#include "fit/interpolate.h"
#include "fit/sampled_basis.h"
#include "form/grid.h"
#include "project/entries/entries.h"
#include "project/entries/shape_calls.h"

namespace spile {
namespace {

using enum ParameterType;

struct GridPoints {
    std::vector<Vec3> points;
    GridLayout layout;
};

// Rows or columns that end where they began close the grid, and the repeat is dropped.
GridPoints grid_in_rows(const std::vector<Vec3>& points, int length, bool close_rows) {
    check_grid(points.size(), length);
    const int rows = static_cast<int>(points.size() / length);
    const double rounding = 1e-9 * bounding_box(points).diagonal();
    const auto repeats = [&](int lines, int stride, int offset) {
        for (int k = 0; k < lines; ++k) {
            if (distance(points[k * stride], points[k * stride + offset]) > rounding) {
                return false;
            }
        }
        return true;
    };
    const bool row_repeats = repeats(length, 1, (rows - 1) * length);
    const bool column_repeats = repeats(rows, length, length - 1);
    GridPoints grid{{}, {length - (column_repeats ? 1 : 0), row_repeats, column_repeats || close_rows}};
    for (int i = 0; i < rows - (row_repeats ? 1 : 0); ++i) {
        const auto row = points.begin() + static_cast<long>(i) * length;
        grid.points.insert(grid.points.end(), row, row + grid.layout.v_count);
    }
    return grid;
}

std::optional<GridPoints> grid_among(const std::vector<Vec3>& points, const Arguments& given) {
    if (given.has("row-length")) {
        return grid_in_rows(points, given.integer("row-length"), given.flag("closed"));
    }
    const std::optional<Grid> found = find_grid(points);
    if (!found) {
        return std::nullopt;
    }
    const int length = static_cast<int>(found->t.size());
    GridPoints grid{{}, {length}};
    grid.points.reserve(points.size());
    for (const int node : found->nodes) {
        grid.points.push_back(points[node]);
    }
    // Round a cylinder, the last row is about one step from the first.
    double longest = 0.0;
    double total = 0.0;
    for (std::size_t k = length; k < points.size(); k += length) {
        longest = std::max(longest, distance(grid.points[k - length], grid.points[k]));
        total += distance(grid.points[k - length], grid.points[k]);
    }
    const double gap = distance(grid.points.front(), grid.points[points.size() - length]);
    grid.layout.closed_u = given.flag("closed") || (gap < 1.5 * longest && gap < 0.6 * total);
    return grid;
}

Interpolation interpolation_for(const Arguments& given, bool closed) {
    return {given.integer("degree"), closed, spacing_of(given), given.text("ends") == "natural"};
}

Iteration iteration_for(const Arguments& given) {
    return {given.number("precision"), given.integer("iterations")};
}

void report_miss(Outcome& outcome, double miss, const std::vector<double>& history, const Arguments& given) {
    if (history.empty()) {
        judge_deviation(outcome, miss, {}, "");
        return;
    }
    judge_deviation(outcome, history.back(), given.number("precision"),
                    "Allow more iterations, or use the direct method");
    outcome.findings.figures.push_back({"iterations", "Iterations", static_cast<int>(history.size())});
    Series series{"Largest miss"};
    for (std::size_t k = 0; k < history.size() && history[k] > 0.0; ++k) {
        series.x.push_back(static_cast<double>(k + 1));
        series.y.push_back(history[k]);
    }
    outcome.plots.push_back({"Convergence", "Iteration", "Largest miss (mm)", true, {std::move(series)}});
}

Outcome interpolate_as_curve(const std::vector<Vec3>& given_points, const Call& call) {
    const Arguments& given = call.arguments;
    const Target target(given_points, Follow::Points, given.flag("closed"));
    const EndTangents tangents{given.find<Vec3>("start-tangent"), given.find<Vec3>("end-tangent")};
    const bool is_progressive = given.text("method") == "progressive";
    const bool has_tangent = tangents.start || tangents.end;
    if (is_progressive && has_tangent) {
        throw InputError("progressive interpolation cannot take end tangents", "Use the direct method");
    }
    // With end tangents, points that return to the first give a loop with a corner there.
    const Interpolation options =
        interpolation_for(given, given.flag("closed") || (target.is_closed() && !has_tangent));
    const auto points = std::span(target.points()).first(target.points().size() - (options.closed ? 1 : 0));
    const InterpolatedCurve result =
        is_progressive ? interpolate_curve_progressively(points, options, iteration_for(given), call.progress)
                       : interpolate_curve(points, options, tangents);
    double miss = 0.0;
    for (std::size_t k = 0; k < points.size(); ++k) {
        miss = std::max(miss, distance(result.curve.point_at(result.parameters[k]), points[k]));
    }
    Outcome outcome = outcome_of(result.curve);
    report_miss(outcome, miss, result.history, given);

    const Certificate proof = certify(result.curve, target, result.parameters);
    outcome.findings.figures.push_back(
        {"max_chord_deviation", "Farthest from the chords", proof.max_chord_deviation, "mm", true});
    if (proof.max_deviation > miss + 0.02 * bounding_box(points).diagonal()) {
        outcome.findings.warnings.emplace_back(
            "The curve swings wide between some points. Try --parameters centripetal, or fit a curve instead.");
    }
    return outcome;
}

Outcome interpolate_as_grid(const GridPoints& grid, const Call& call) {
    const Arguments& given = call.arguments;
    if (given.has("start-tangent") || given.has("end-tangent") || spacing_of(given) == Spacing::X) {
        throw InputError("the points form a grid, which takes neither end tangents nor x parameters",
                         "Leave those out, or give --as curve");
    }
    const Interpolation along_u = interpolation_for(given, grid.layout.closed_u);
    const Interpolation along_v = interpolation_for(given, grid.layout.closed_v);
    const std::size_t length = grid.layout.v_count;
    InterpolatedSurface result =
        given.text("method") == "progressive"
            ? interpolate_grid_progressively(grid.points, length, along_u, along_v, iteration_for(given), call.progress)
            : interpolate_grid(grid.points, length, along_u, along_v);
    const std::vector<Vec3> reached =
        evaluate_grid({result.surface.u_knots(), std::span(result.u).first(grid.points.size() / length)},
                      {result.surface.v_knots(), std::span(result.v).first(length)}, result.surface.points());
    double miss = 0.0;
    for (std::size_t k = 0; k < reached.size(); ++k) {
        miss = std::max(miss, distance(reached[k], grid.points[k]));
    }
    Outcome outcome = outcome_of(std::move(result.surface));
    report_miss(outcome, miss, result.history, given);
    return outcome;
}

Outcome run_interpolate(const Call& call) {
    const std::vector<Vec3>& points = call.inputs[0].get<PointSet>().points;
    const std::string& as = call.arguments.text("as");
    const bool is_flat = std::all_of(points.begin(), points.end(), [](const Vec3& point) { return point.z == 0.0; });
    if (as == "grid" || (as == "auto" && (!is_flat || call.arguments.has("row-length")))) {
        if (const std::optional<GridPoints> grid = grid_among(points, call.arguments)) {
            return interpolate_as_grid(*grid, call);
        }
    }
    if (as == "grid") {
        throw InputError("the points form no grid on a plane or round a cylinder",
                         "Give --row-length if they are listed in rows, or use fit-surface");
    }
    return interpolate_as_curve(points, call);
}

// A grid may curl over. Other points are heights above a plane.
Outcome fit_as_t_spline(const std::vector<Vec3>& points, const SurfaceFitOptions& options, const Call& call) {
    const std::optional<GridPoints> grid =
        call.arguments.flag("scattered") ? std::nullopt : grid_among(points, call.arguments);
    if (grid && (grid->layout.closed_u || grid->layout.closed_v)) {
        throw InputError("a T-spline cannot go all the way round", "Leave out --t-spline");
    }
    TSplineFit fit =
        fit_t_spline(grid ? grid_samples(grid->points, grid->layout) : as_height_field(points), options, call.progress);
    Outcome outcome = outcome_of(std::move(fit.surface));
    judge_deviation(outcome, fit.max_deviation, options.tolerance,
                    "Raise the tolerance above the noise, or raise --most-points");
    outcome.findings.figures.push_back({"mean_deviation", "Mean deviation", fit.mean_deviation, "mm"});
    return outcome;
}

Outcome run_fit_surface(const Call& call) {
    const std::vector<Vec3>& points = call.inputs[0].get<PointSet>().points;
    const Arguments& given = call.arguments;
    const SurfaceFitOptions options{given.number("tolerance"), given.integer("degree"), given.integer("most-points")};
    if (given.flag("t-spline")) {
        return fit_as_t_spline(points, options, call);
    }
    const std::optional<GridPoints> grid = given.flag("scattered") ? std::nullopt : grid_among(points, given);
    SurfaceFit fit = grid ? fit_grid(grid->points, grid->layout, options, call.progress)
                          : fit_scattered(points, options, call.progress);
    Outcome outcome = outcome_of(std::move(fit.surface));
    judge_deviation(outcome, fit.max_deviation, options.tolerance,
                    grid ? "Raise the tolerance or --most-points"
                         : "Raise the tolerance above the noise; points that wrap round need --row-length");
    outcome.findings.figures.insert(outcome.findings.figures.end(),
                                    {{"mean_deviation", "Mean deviation", fit.mean_deviation, "mm"},
                                     {"layout", "Layout", std::string(grid ? "grid" : "scattered")}});
    return outcome;
}

}  // namespace

void add_interpolation(Catalogue& catalogue) {
    const Parameter row_length{"row-length", Integer, "The points are listed in rows of this many", "", {}, 2};
    catalogue.operations.push_back(
        {.name = "interpolate",
         .title = "Interpolate points",
         .group = "Points",
         .help = "Pass a curve through a series of points, or a surface through a grid",
         .inputs = {{"points", "Points in order, or a grid in any order", {"points"}}},
         .parameters = {{"degree", Integer, "The degree", "", 3, 1, 9},
                        {"closed", Flag, "Go on smoothly from the last point to the first"},
                        choice_parameter("method", "Solve at once, or by repeated correction",
                                         {"direct", "progressive"}),
                        spacing_parameter(),
                        choice_parameter("ends", "Natural ends do not bend", {"not-a-knot", "natural"}),
                        {"start-tangent", Point, "The direction at the first point"},
                        {"end-tangent", Point, "The direction at the last point"},
                        choice_parameter("as", "How to take the points", {"auto", "curve", "grid"}),
                        row_length,
                        {"precision", Number, "The miss at which the progressive method stops", "mm", 1e-6, 1e-12},
                        {"iterations", Integer, "The most that it may take", "", 1000, 1, 100000}},
         .results = {"curve", "surface"},
         .run = run_interpolate});
    std::vector<Parameter>& parameters = catalogue.operations.back().parameters;
    std::for_each(parameters.begin() + 5, parameters.end(), [](Parameter& parameter) { parameter.advanced = true; });

    catalogue.operations.push_back(
        {.name = "fit-surface",
         .title = "Fit a surface",
         .group = "Points",
         .help = "Fit a surface to gridded or scattered points, within a tolerance",
         .inputs = {{"points", "Points in any order", {"points"}}},
         .parameters = {{"tolerance", Number, "Largest distance from a point to the surface", "mm", 0.01, 1e-9},
                        {"degree", Integer, "The degree in both directions", "", 3, 1, 5},
                        row_length,
                        {"closed", Flag, "The grid goes all the way round"},
                        {"scattered", Flag, "Take the points as scattered, even if they form a grid"},
                        {"t-spline", Flag, "Fit a T-spline, which needs fewer control points for a small feature"},
                        {"most-points", Integer, "The largest control net to try", "", 10000, 36, 100000}},
         .results = {"surface", "t-spline"},
         .run = run_fit_surface});
}

}  // namespace spile
