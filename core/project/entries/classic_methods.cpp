#include "project/entries/classic_methods.h"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "base/input_error.h"
#include "base/units.h"
#include "fit/classic_fit.h"
#include "project/entries/entries.h"
#include "project/entries/fitting.h"
#include "project/entries/shape_calls.h"

namespace spile {
namespace {

using enum ParameterType;

struct NamedMethod {
    ClassicMethod method;
    const char* name;
    const char* key;
    const char* title;
};

constexpr std::array<NamedMethod, 4> methods{
    {{ClassicMethod::LeastSquares, "least-squares", "least_squares", "Least squares"},
     {ClassicMethod::Sqp, "sqp", "sqp", "SQP"},
     {ClassicMethod::NelderMead, "nelder-mead", "nelder_mead", "Nelder-Mead"},
     {ClassicMethod::Annealing, "annealing", "annealing", "Annealing"}}};

// For a logarithmic axis, which has no zero.
double plotted_microns(double length) {
    return std::max(length, 1e-12) * microns_per_millimetre;
}

Series convergence_series(const char* title, const Convergence& convergence) {
    Series series{title, convergence.evaluations, convergence.values};
    std::transform(series.y.begin(), series.y.end(), series.y.begin(), plotted_microns);
    return series;
}

Plot convergence_plot(std::vector<Series> series) {
    return {"Convergence", "Evaluations", "Mean error at equal parameter (µm)", true, std::move(series)};
}

Plot trials_plot(const std::vector<CountTrial>& trials, double tolerance) {
    Series series{"Tried"};
    for (const CountTrial& trial : trials) {
        series.x.push_back(trial.count);
        series.y.push_back(plotted_microns(trial.max_deviation));
    }
    const Series limit{
        "Tolerance", {series.x.front(), series.x.back()}, std::vector(2, plotted_microns(tolerance)), true};
    return {"Error against control points", "Control points", "Largest deviation (µm)", true, {series, limit}};
}

Parameter seed_parameter() {
    Parameter seed{"seed", Integer, "Starts the random numbers of annealing", "", 1, 0};
    seed.advanced = true;
    return seed;
}

ClassicResult fit_with(ClassicMethod method, const Target& target, const FitOptions& options, const Arguments& given,
                       const Progress& progress) {
    const auto seed = static_cast<std::uint64_t>(given.integer("seed"));
    return fit_classically(target, {method, options.tolerance, options.degree, options.count, spacing_of(given), seed},
                           progress);
}

Outcome run_compare_methods(const Call& call) {
    const Arguments& given = call.arguments;
    Target target = target_from(call.inputs[0], given);
    FitOptions options{tolerance_from(given), given.integer("degree"), given.find<int>("count")};
    if (!options.count) {
        const int fewest = options.degree + (target.is_closed() ? 3 : 1);
        options.count = std::max(fewest, fit_curve(target, options, call.progress.part(0.0, 0.1)).curve.count());
    }
    std::vector<Figure> figures;
    std::vector<Series> series;
    for (std::size_t k = 0; k < methods.size(); ++k) {
        const NamedMethod& named = methods[k];
        const ClassicResult result =
            fit_with(named.method, target, options, given, call.progress.part(0.1 + 0.2 * k, 0.3 + 0.2 * k));
        const auto add = [&](const char* key, const char* label, Value value, const char* unit, bool is_bound = false) {
            figures.push_back({fmt::format("{}_{}", named.key, key), fmt::format("{}: {}", named.title, label),
                               std::move(value), unit, is_bound});
        };
        add("max_deviation", "largest deviation", result.fit.certificate.max_deviation, "mm", true);
        add("mean_error", "mean error", result.mean_error, "mm");
        add("evaluations", "evaluations", static_cast<int>(result.convergence.evaluations.back()), "");
        series.push_back(convergence_series(named.title, result.convergence));
    }
    // Least squares takes one evaluation, and is where the others start.
    Series& start = series.front();
    start = {start.name, {1.0, series.back().x.back()}, std::vector(2, start.y.front()), true};

    FitResult own = fit_curve(target, options, call.progress.part(0.9, 1.0));
    Outcome outcome =
        fitted_outcome({std::move(own.curve), std::move(target), options.tolerance, std::move(own.certificate)}, false);
    outcome.findings.figures.insert(outcome.findings.figures.end(), figures.begin(), figures.end());
    outcome.plots.insert(outcome.plots.begin(), convergence_plot(std::move(series)));
    return outcome;
}

}  // namespace

std::vector<Parameter> with_method_parameters(std::vector<Parameter> parameters) {
    std::vector<std::string> names{"auto"};
    for (const NamedMethod& named : methods) {
        names.emplace_back(named.name);
    }
    Parameter spacing = spacing_parameter();
    spacing.help += ", for methods other than auto";
    spacing.advanced = true;
    parameters.insert(
        parameters.end(),
        {choice_parameter("method", "Auto needs the fewest points; the rest use even knots, for comparison", names),
         spacing, seed_parameter()});
    return parameters;
}

Outcome fit_by_classic_method(Target target, const FitOptions& options, const Call& call) {
    const NamedMethod& named = *std::find_if(methods.begin(), methods.end(), [&](const NamedMethod& each) {
        return each.name == call.arguments.text("method");
    });
    const FitConstraints& wanted = options.constraints;
    if (wanted.start_tangent || wanted.end_tangent || !wanted.pinned.empty() || !wanted.corners.empty()) {
        throw InputError(fmt::format("{} cannot hold tangents, pinned points or corners", named.name),
                         "Use --method auto");
    }
    if (!options.free_weights && named.method != ClassicMethod::LeastSquares) {
        throw InputError(fmt::format("{} optimises the weights, which are not free", named.name),
                         "Add weights to --free, or use least-squares");
    }
    ClassicResult result = fit_with(named.method, target, options, call.arguments, call.progress);
    const double tolerance = tolerance_of_fit(call, result.fit.certificate);
    Outcome outcome =
        fitted_outcome({std::move(result.fit.curve), std::move(target), tolerance, std::move(result.fit.certificate)});
    outcome.findings.figures.insert(
        outcome.findings.figures.end(),
        {{"mean_error", "Mean error at equal parameter", result.mean_error, "mm"},
         {"evaluations", "Evaluations", static_cast<int>(result.convergence.evaluations.back())}});
    if (result.convergence.values.size() > 1) {
        outcome.plots.push_back(convergence_plot({convergence_series(named.title, result.convergence)}));
    }
    if (result.trials.size() > 1) {
        outcome.plots.push_back(trials_plot(result.trials, options.tolerance));
    }
    outcome.withheld = !outcome.findings.shortfall.empty();
    if (outcome.withheld && !options.count) {
        outcome.findings.shortfall += fmt::format(" {} takes no more control points; use --method auto.", named.title);
    }
    return outcome;
}

void add_method_comparison(Catalogue& catalogue) {
    std::vector<Parameter> parameters = target_parameters();
    parameters.insert(
        parameters.end(),
        {{"degree", Integer, "Degree of the curves", "", 3, 1, 5},
         {"count", Integer, "Control points; otherwise as many as auto needs", "", {}, 2, most_optimised_weights},
         spacing_parameter(),
         seed_parameter()});
    catalogue.operations.push_back(
        {.name = "compare-methods",
         .title = "Compare fitting methods",
         .group = "Fit",
         .help = "Fit by every method at one count, plot their convergence, and yield auto's curve",
         .inputs = {points_input()},
         .parameters = std::move(parameters),
         .results = {"fitted curve"},
         .run = run_compare_methods});
}

}  // namespace spile
