#include <algorithm>

#include <fmt/core.h>

#include "base/input_error.h"
#include "project/entries/entries.h"
#include "project/entries/shape_calls.h"
#include "shapes/curve_edit.h"
#include "shapes/knot_edit.h"
#include "shapes/measure.h"
#include "shapes/rebuild.h"
#include "spline/curve_projector.h"

namespace spile {
namespace {

using enum ParameterType;

Outcome with_change(Outcome outcome, double change) {
    outcome.findings.figures.push_back({"shape_change", "Change of shape", change, "mm"});
    return outcome;
}

// The places that --at and --near name; the middle of the curve if neither does.
std::vector<double> places_on(const Curve& curve, const Arguments& given) {
    std::vector<double> places = given.list<double>("at");
    for (const Vec3& point : given.list<Vec3>("near")) {
        places.push_back(CurveProjector(curve).closest(point).parameter);
    }
    return places.empty() ? std::vector{(curve.start() + curve.end()) / 2.0} : places;
}

// A knot typed to a few digits, such as 0.3333, means the one that it is nearest.
double knot_meant(const Curve& curve, double typed) {
    const Knots& knots = curve.knots();
    const int span = knots.span(typed);
    const double nearest = typed - knots[span] < knots[span + 1] - typed ? knots[span] : knots[span + 1];
    return std::abs(nearest - typed) < 0.005 * (knots[span + 1] - knots[span]) ? nearest : typed;
}

Curve drag(const Curve& curve, const Arguments& given) {
    const std::vector<double> places = places_on(curve, given);
    if (places.size() > 1) {
        throw InputError("only one place can be dragged at a time", "Give one --at or one --near");
    }
    return dragged(curve, places[0], curve.point_at(places[0]) + *given.find<Vec3>("by"));
}

Curve add_points(const Curve& curve, const Arguments& given) {
    Curve result = curve;
    for (const double t : places_on(curve, given)) {
        result = with_point_added(result, t);
    }
    return result;
}

Curve delete_points(const Curve& curve, const Arguments& given) {
    return without_points(curve, indices_of(given, "select"));
}

Curve insert_knots(const Curve& curve, const Arguments& given) {
    Curve result = curve;
    for (const double place : places_on(curve, given)) {
        const double knot = knot_meant(curve, place);
        result = with_multiplicity(result, knot, result.knots().multiplicity(knot) + given.integer("times"));
    }
    return result;
}

Curve remove_knot(const Curve& curve, const Arguments& given) {
    const double knot = knot_meant(curve, given.number("knot"));
    return with_multiplicity(curve, knot, std::max(0, curve.knots().multiplicity(knot) - given.integer("times")));
}

Curve move_knot(const Curve& curve, const Arguments& given) {
    return with_knot_moved(curve, knot_meant(curve, given.number("knot")), given.number("to"));
}

Curve set_degree(const Curve& curve, const Arguments& given) {
    return with_degree(curve, given.find<int>("degree").value_or(curve.degree() + 1));
}

Curve smooth(const Curve& curve, const Arguments& given) {
    Curve result = curve;
    for (int pass = 0; pass < given.integer("passes"); ++pass) {
        result = smoothed(result, given.number("strength"), indices_of(given, "select"));
    }
    return result;
}

Outcome run_close(const Call& call) {
    const auto& curve = call.inputs[0].get<Curve>();
    Curve closed = call.arguments.flag("straight") ? closed_by_line(curve) : closed_smoothly(curve);
    const double change = farthest_distance(curve, closed);
    Outcome outcome = with_change(outcome_of(std::move(closed)), change);
    outcome.findings.figures.push_back(
        {"gap", "Gap bridged", distance(curve.point_at(curve.start()), curve.point_at(curve.end())), "mm"});
    return outcome;
}

Outcome run_split(const Call& call) {
    const auto& curve = call.inputs[0].get<Curve>();
    return outcome_of(split_at(curve, places_on(curve, call.arguments)));
}

double gap_between(const Curve& a, const Curve& b) {
    const auto from = [&](double t) {
        return std::min(distance(a.point_at(t), b.point_at(b.start())), distance(a.point_at(t), b.point_at(b.end())));
    };
    return std::min(from(a.start()), from(a.end()));
}

Outcome run_join(const Call& call) {
    std::vector<Curve> rest = curves_of(call.inputs);
    if (rest.size() < 2) {
        throw InputError("there is only one curve to join", "Give two or more, or close this one");
    }
    const std::string& name = call.arguments.text("continuity");
    const Continuity continuity = name == "g0" ? Continuity::G0 : (name == "g1" ? Continuity::G1 : Continuity::G2);
    Curve chain = rest.front();
    rest.erase(rest.begin());
    double change = 0.0;
    double gap = 0.0;
    while (!rest.empty()) {
        call.progress.check();
        const auto next = std::min_element(rest.begin(), rest.end(), [&](const Curve& a, const Curve& b) {
            return gap_between(chain, a) < gap_between(chain, b);
        });
        gap = std::max(gap, gap_between(chain, *next));
        change = std::max(change, shape_change(*next, matched(chain, *next, continuity)));
        chain = joined(chain, *next, continuity);
        rest.erase(next);
    }
    Outcome outcome = with_change(outcome_of(std::move(chain)), change);
    outcome.findings.figures.push_back({"gap", "Largest gap", gap, "mm"});
    return outcome;
}

Outcome run_rebuild(const Call& call) {
    const auto& curve = call.inputs[0].get<Curve>();
    const Arguments& given = call.arguments;
    RebuildOptions options{
        .count = given.find<int>("count"), .degree = given.integer("degree"), .free_weights = given.flag("rational")};
    options.tolerance = given.find<double>("tolerance").value_or(options.tolerance);
    Rebuilt result = rebuilt(curve, options, call.progress);
    const double change = shape_change(curve, result.curve);
    Outcome outcome = with_change(outcome_of(std::move(result.curve)), change);
    judge_deviation(outcome, result.max_deviation, options.count ? given.find<double>("tolerance") : options.tolerance,
                    "Allow more control points or a larger tolerance");
    return outcome;
}

Outcome run_pick(const Call& call) {
    const int index = call.arguments.integer("index");
    const auto pick = [&](const auto& splines) {
        if (index > std::ssize(splines)) {
            throw InputError(fmt::format("there is no number {}", index), fmt::format("Give 1 to {}", splines.size()));
        }
        return outcome_of(splines[index - 1]);
    };
    const auto* surfaces = call.inputs[0].find<std::vector<Surface>>();
    return surfaces != nullptr ? pick(*surfaces) : pick(curves_of(call.inputs));
}

}  // namespace

void add_curve_edits(Catalogue& catalogue) {
    const Input one{"curve", "A curve", {"curve"}};
    const Input several{.name = "curves", .help = "Curves", .kinds = {"curve", "curves"}, .several = true};
    const auto add = [&](const char* name, const char* title, const char* help, const Input& input,
                         std::vector<Parameter> parameters, std::function<Outcome(const Call&)> run,
                         std::vector<std::string> results = {"curve"}) {
        catalogue.operations.push_back(
            {name, title, "Curve", help, {input}, std::move(parameters), std::move(results), std::move(run)});
    };
    const auto add_edit = [&](const char* name, const char* title, const char* help, std::vector<Parameter> parameters,
                              Curve (*edit)(const Curve&, const Arguments&)) {
        add(name, title, help, one, std::move(parameters), [edit](const Call& call) {
            const auto& curve = call.inputs[0].get<Curve>();
            const Curve edited = edit(curve, call.arguments);
            return with_change(outcome_of(edited), shape_change(curve, edited));
        });
    };
    const Parameter at{"at", Numbers, "Parameters of the curve; otherwise its middle"};
    const Parameter near{"near", Points, "Or the places on it nearest to these points", "mm"};
    const Parameter knot = required_parameter({"knot", Number, "The knot's value"});
    const Parameter times{"times", Integer, "How many times", "", 1, 1, Knots::max_degree};

    add_edit("drag", "Drag a point of the curve", "Move a point of the curve itself",
             {at, near, {"by", Point, "The displacement", "mm", Vec3{0, 1, 0}}}, drag);
    add_edit("add-point", "Add a control point", "Add control points without changing the shape", {at, near},
             add_points);
    add_edit("delete-point", "Delete control points", "Delete control points, leaving the others where they are",
             {required_parameter({"select", Indices, "The control points", "", {}, 1})}, delete_points);
    add_edit("insert-knot", "Insert or repeat a knot", "Insert or repeat knots without changing the shape",
             {at, near, times}, insert_knots);
    add_edit("remove-knot", "Remove a knot", "Remove a knot, keeping the shape as nearly as can be", {knot, times},
             remove_knot);
    add_edit("move-knot", "Move a knot", "Slide a knot under the same control points",
             {knot, required_parameter({"to", Number, "Its new value"})}, move_knot);
    add_edit("set-degree", "Change the degree", "Raise the degree exactly, or lower it as nearly as can be",
             {{"degree", Integer, "The new degree; otherwise one higher", "", {}, 1, Knots::max_degree}}, set_degree);
    add_edit("smooth", "Smooth", "Even out the control polygon",
             {{"strength", Number, "How far each pass goes", "", 0.5, 0, 1},
              {"passes", Integer, "How many passes", "", 1, 1, 1000},
              {"select", Indices, "Only these control points", "", {}, 1}},
             smooth);
    add("reverse", "Reverse", "Reverse the direction of a curve", one, {},
        [](const Call& call) { return outcome_of(reversed(call.inputs[0].get<Curve>())); });
    add("close", "Close", "Close a curve smoothly, or with a line", one,
        {{"straight", Flag, "Add a straight line, and leave the rest as it is"}}, run_close);
    add("split", "Split", "Cut a curve into pieces", one, {at, near}, run_split, {"curves", "curve"});
    add("join", "Join", "Join curves at their nearest ends", several,
        {choice_parameter("continuity", "Share the point, the tangent too, or the curvature as well",
                          {"g0", "g1", "g2"})},
        run_join);
    add("rebuild", "Rebuild", "Fit a curve afresh, to a tolerance or a count", one,
        {{"tolerance", Number, "Largest change of shape; 0.01 unless a count is given", "mm", {}, 1e-6},
         {"count", Integer, "This many control points", "", {}, 2},
         {"degree", Integer, "The degree", "", 3, 1, 5},
         {"rational", Flag, "Let the weights vary, which needs fewer points"}},
        run_rebuild);
    add("gather", "Gather", "Make one set of several curves", several, {},
        [](const Call& call) { return outcome_of(curves_of(call.inputs)); }, {"curves", "curve"});
    add("pick", "Pick one", "Take one curve or surface of a set",
        {"set", "Curves or surfaces", {"curves", "surfaces", "curve"}}, {{"index", Integer, "Which one", "", 1, 1}},
        run_pick, {"curve", "surface"});
}

}  // namespace spile
