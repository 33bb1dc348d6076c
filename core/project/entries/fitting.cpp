#include "project/entries/fitting.h"

#include <algorithm>

#include <fmt/core.h>

#include "base/input_error.h"
#include "base/lists.h"
#include "base/number_text.h"
#include "base/point_set.h"
#include "base/units.h"
#include "fit/fit_curve.h"
#include "project/entries/classic_methods.h"
#include "project/entries/entries.h"
#include "project/entries/shape_calls.h"
#include "shapes/rebuild.h"

namespace spile {
namespace {

using enum ParameterType;

constexpr double usual_tolerance = 0.01;
constexpr double least_tolerance = 1e-6;
constexpr std::size_t most_plotted = 4000;

// Long data is thinned to the worst point of each stretch.
Plot error_plot(const FittedCurve& fitted) {
    const std::vector<double>& distances = fitted.certificate.distances;
    const std::size_t stride = distances.size() / most_plotted + 1;
    Series errors{"Distance"};
    double length = 0.0;
    for (std::size_t i = 0; i < distances.size(); ++i) {
        length += i > 0 ? fitted.target.length(static_cast<int>(i) - 1) : 0.0;
        const double error = distances[i] * microns_per_millimetre;
        if (i % stride == 0) {
            errors.x.push_back(length);
            errors.y.push_back(error);
        } else if (error > errors.y.back()) {
            errors.x.back() = length;
            errors.y.back() = error;
        }
    }
    const double limit = fitted.tolerance * microns_per_millimetre;
    return {"Error along the curve",
            "Length along the points (mm)",
            "Distance (µm)",
            false,
            {errors, {"Tolerance", {0.0, length}, {limit, limit}, true}}};
}

// The user numbers points from 1, as they were given.
std::vector<int> target_indices(const Target& target, const Arguments& arguments, const char* name) {
    std::vector<int> indices;
    for (const int number : arguments.list<int>(name)) {
        if (number > target.given_count()) {
            throw InputError(fmt::format("{} names point {}", name, number),
                             fmt::format("Give one from 1 to {}", target.given_count()));
        }
        indices.push_back(target.index_of_given(number - 1));
    }
    return indices;
}

FitOptions fit_options(const Target& target, const Arguments& arguments) {
    const std::vector<std::string> free = arguments.list<std::string>("free");
    const auto is_free = [&](const char* name) { return contains(free, name); };
    if (!is_free("points")) {
        throw InputError("the control points are always free", "Add points to --free");
    }
    const double tolerance = tolerance_from(arguments);
    const double reserve = arguments.find<double>("reserve").value_or(0.0);
    if (reserve >= tolerance) {
        throw InputError(fmt::format("a reserve of {} mm leaves nothing of the tolerance", rounded_text(reserve)),
                         "Lower the reserve, write more decimals, or raise the tolerance");
    }
    return {.tolerance = tolerance - reserve,
            .degree = arguments.integer("degree"),
            .count = arguments.find<int>("count"),
            .effort = effort_of(arguments),
            .free_weights = is_free("weights"),
            .free_knots = is_free("knots"),
            .constraints = {.pin_ends = arguments.flag("pin-ends"),
                            .start_tangent = arguments.find<Vec3>("start-tangent"),
                            .end_tangent = arguments.find<Vec3>("end-tangent"),
                            .pinned = target_indices(target, arguments, "pin"),
                            .corners = target_indices(target, arguments, "corners"),
                            .find_corners = arguments.flag("find-corners")}};
}

// A drawing is the shape itself. A curve that already has fewer control points than its fit stays as it is.
Outcome fit_drawing(const Call& call) {
    const Arguments& given = call.arguments;
    for (const auto& [name, value] : call.stated.values()) {
        if (!contains(std::array{"tolerance", "degree", "count", "reserve", "free"}, name) &&
            value != Value(std::string("path"))) {
            throw InputError("--" + name + " is for points, and this is a drawing",
                             "Leave it out, or convert the drawing to .csv first");
        }
    }
    const RebuildOptions options{tolerance_from(given) - given.find<double>("reserve").value_or(0.0),
                                 given.find<int>("count"), given.integer("degree"),
                                 contains(given.list<std::string>("free"), "weights")};
    std::vector<Curve> curves = curves_of(call.inputs);
    double deviation = 0.0;
    for (std::size_t k = 0; k < curves.size(); ++k) {
        Rebuilt fit =
            rebuilt(curves[k], options, call.progress.part(1.0 * k / curves.size(), (k + 1.0) / curves.size()));
        if (options.count || fit.curve.count() < curves[k].count() || curves[k].degree() > options.degree) {
            curves[k] = std::move(fit.curve);
            deviation = std::max(deviation, fit.max_deviation);
        }
    }
    Outcome outcome = outcome_of(std::move(curves));
    judge_deviation(
        outcome, deviation,
        options.count && !call.stated.has("tolerance") ? std::nullopt : std::optional(tolerance_from(given)),
        "Raise it, or the count");
    return outcome;
}

Outcome run_fit(const Call& call) {
    if (call.inputs[0].find<PointSet>() == nullptr) {
        return fit_drawing(call);
    }
    Target target = target_from(call.inputs[0], call.arguments);
    const FitOptions options = fit_options(target, call.arguments);
    if (call.arguments.text("method") != "auto") {
        return fit_by_classic_method(std::move(target), options, call);
    }
    FitResult fit = fit_curve(target, options, call.progress);
    const double tolerance = tolerance_of_fit(call, fit.certificate);
    Outcome outcome = fitted_outcome({std::move(fit.curve), std::move(target), tolerance, std::move(fit.certificate)});
    outcome.findings.figures.push_back({"corners", "Corners", static_cast<int>(fit.corners.size())});
    outcome.withheld = !outcome.findings.shortfall.empty();
    return outcome;
}

Outcome run_deviation(const Call& call) {
    const auto& curve = call.inputs[0].get<Curve>();
    Target target = target_from(call.inputs[1], call.arguments);
    Certificate certificate = certify(curve, target);
    return fitted_outcome({curve, std::move(target), tolerance_from(call.arguments), std::move(certificate)});
}

Outcome run_tradeoff(const Call& call) {
    const Target target = target_from(call.inputs[0], call.arguments);
    FitOptions options = fit_options(target, call.arguments);
    const double tolerance = options.tolerance;
    constexpr int steps = 11;
    Series series{"Fewest found"};
    std::vector<int> counts;
    std::vector<double> deviations;
    for (int step = 0; step < steps; ++step) {
        options.tolerance = tolerance * std::ldexp(1.0, steps - 4 - step);
        const FitResult fit = fit_curve(target, options, call.progress.part(1.0 * step / steps, (step + 1.0) / steps));
        // Keep only the curves that no other beats on both counts.
        const double deviation = fit.certificate.max_deviation;
        if (deviations.empty() || deviation < deviations.back()) {
            while (!counts.empty() && counts.back() >= fit.curve.count()) {
                counts.pop_back();
                deviations.pop_back();
            }
            counts.push_back(fit.curve.count());
            deviations.push_back(deviation);
        }
    }
    for (std::size_t i = 0; i < counts.size(); ++i) {
        series.x.push_back(counts[i]);
        series.y.push_back(std::max(deviations[i], 1e-9) * microns_per_millimetre);
    }
    const double limit = tolerance * microns_per_millimetre;
    const Series bound{"Tolerance", {series.x.front(), series.x.back()}, {limit, limit}, true};
    return {
        .findings = {.figures = {{"control_points", "Control points", counts},
                                 {"max_deviations", "Largest deviations", deviations, "mm"}}},
        .plots = {{"Error against control points", "Control points", "Largest deviation (µm)", true, {series, bound}}}};
}

std::vector<Parameter> fit_parameters() {
    std::vector<Parameter> parameters = target_parameters();
    const auto advanced = [](Parameter parameter) {
        parameter.advanced = true;
        return parameter;
    };
    parameters.insert(
        parameters.end(),
        {{"degree", Integer, "Degree of the curve", "", 3, 1, 5},
         effort_parameter(),
         {"count", Integer, "Give the closest curve with this many control points", "", {}, 2, 100000},
         {"free",
          Choices,
          "What the search may change; without weights the curve is not rational",
          "",
          std::vector<std::string>{"points", "weights", "knots"},
          {},
          {},
          {"points", "weights", "knots"}},
         {"pin-ends", Flag, "Pass exactly through the first and last points", "", false},
         advanced({"start-tangent", Point, "Direction of travel at the start"}),
         advanced({"end-tangent", Point, "Direction of travel at the end"}),
         advanced({"pin", Indices, "Points to pass through exactly, numbered from 1"}),
         advanced({"corners", Indices, "Points at which the curve turns sharply, numbered from 1"}),
         advanced({"find-corners", Flag, "Keep sharp the corners that the points show", "", true}),
         advanced(
             {"reserve", Number, "Part of the tolerance left for rounding and posting; -o sets it", "mm", {}, 0.0})});
    return parameters;
}

std::vector<Parameter> tradeoff_parameters() {
    std::vector<Parameter> parameters = fit_parameters();
    std::erase_if(parameters, [](const Parameter& p) { return p.name == "count" || p.name == "reserve"; });
    for (Parameter& parameter : parameters) {
        parameter.default_value = parameter.name == "effort" ? Value(std::string("quick")) : parameter.default_value;
    }
    return parameters;
}

}  // namespace

Input points_input() {
    return {"points", "Points in order along the shape", {"points"}};
}

std::vector<Parameter> target_parameters() {
    return {{"tolerance", Number, "How far the curve may be from the points", "mm", usual_tolerance, least_tolerance},
            {"follow",
             Choice,
             "Whether the points sample a smooth shape, or their polyline is the shape",
             "",
             std::string("points"),
             {},
             {},
             {"points", "path"}},
            {"closed", Flag, "Join the last point to the first", "", false}};
}

Target target_from(const Data& points, const Arguments& arguments) {
    return Target(points.get<PointSet>().points, arguments.text("follow") == "path" ? Follow::Path : Follow::Points,
                  arguments.flag("closed"));
}

double tolerance_from(const Arguments& arguments) {
    return arguments.find<double>("tolerance").value_or(usual_tolerance);
}

double tolerance_of_fit(const Call& call, const Certificate& proof) {
    const double tolerance = tolerance_from(call.arguments);
    if (!call.arguments.has("count") || call.stated.has("tolerance")) {
        return tolerance;
    }
    const double held = std::max(1.25 * proof.max_deviation, proof.max_deviation + tolerance / 2.0);
    return std::max(tolerance, parse_number(rounded_up_text(held, 2)).value_or(held));
}

Outcome fitted_outcome(FittedCurve fitted, bool is_stated) {
    const Certificate& proof = fitted.certificate;
    Outcome outcome{.plots = {error_plot(fitted)}};
    outcome.findings.figures = {
        {"control_points", "Control points", fitted.curve.count()},
        {"max_deviation", "Largest deviation", proof.max_deviation, "mm", true},
        {"max_chord_deviation", "Largest from the chords", proof.max_chord_deviation, "mm", true},
        {"mean_deviation", "Mean deviation", proof.mean_deviation, "mm", true}};
    if (fitted.target.follow() == Follow::Points && proof.max_chord_deviation > 10.0 * fitted.tolerance &&
        fitted.holds()) {
        outcome.findings.warnings.push_back(
            fmt::format("Between points the curve leaves their chords by up to {} mm, over ten times the tolerance. "
                        "If the straight lines between the points are the shape, use --follow path.",
                        rounded_up_text(proof.max_chord_deviation)));
    }
    if (is_stated && !fitted.holds()) {
        outcome.findings.shortfall = fmt::format("The tolerance of {} mm is not held: the deviation is {} mm.",
                                                 rounded_text(fitted.tolerance), rounded_up_text(proof.max_deviation));
    }
    outcome.data = Data::of(std::move(fitted));
    return outcome;
}

void add_fitting(Catalogue& catalogue) {
    catalogue.operations.push_back(
        {.name = "fit",
         .title = "Fit a curve",
         .group = "Fit",
         .help = "Fit the curve with the fewest control points that holds a tolerance",
         .inputs = {{"points", "Points in order along the shape, or a drawing", {"points", "curve", "curves"}}},
         .parameters = with_method_parameters(fit_parameters()),
         .results = {"fitted curve", "curves"},
         .run = run_fit});
    catalogue.operations.push_back({.name = "deviation",
                                    .title = "Deviation from points",
                                    .group = "Fit",
                                    .help = "Prove how closely a curve follows points",
                                    .inputs = {{"curve", "The curve to measure", {"curve"}}, points_input()},
                                    .parameters = target_parameters(),
                                    .results = {"fitted curve"},
                                    .run = run_deviation});
    catalogue.operations.push_back({.name = "tradeoff",
                                    .title = "Error against count",
                                    .group = "Fit",
                                    .help = "Show how the error falls as control points are added, round a tolerance",
                                    .inputs = {points_input()},
                                    .parameters = tradeoff_parameters(),
                                    .run = run_tradeoff});
}

}  // namespace spile
