#include <algorithm>

#include <fmt/core.h>

#include "base/input_error.h"
#include "base/units.h"
#include "project/entries/entries.h"
#include "project/entries/shape_calls.h"
#include "shapes/measure.h"
#include "shapes/transform.h"

namespace spile {
namespace {

using enum ParameterType;

std::vector<int> selection_in(const Curve& /*curve*/, const Arguments& given) {
    if (given.has("row") || given.has("column")) {
        throw InputError("a curve has no rows or columns", "Use --select");
    }
    return indices_of(given, "select");
}

std::vector<int> selection_in(const Surface& surface, const Arguments& given) {
    std::vector<int> selected = indices_of(given, "select");
    for (const bool is_row : {true, false}) {
        const char* const name = is_row ? "row" : "column";
        const int lines = (is_row ? surface.u_knots() : surface.v_knots()).count();
        for (const int line : indices_of(given, name)) {
            if (line < 0 || line >= lines) {
                throw InputError(fmt::format("the net has no {} {}", name, line + 1),
                                 fmt::format("Give numbers from 1 to {}", lines));
            }
            for (int k = 0; k < std::ssize(surface.points()) / lines; ++k) {
                selected.push_back(is_row ? surface.index(line, k) : surface.index(k, line));
            }
        }
    }
    return selected;
}

// `edit(spline, selection)` on whatever the input holds. With a selection the shape changes, and that is reported.
template <class Edit>
Outcome edit_control_points(const Call& call, const Edit& edit) {
    const Arguments& given = call.arguments;
    const bool selects = given.has("select") || given.has("row") || given.has("column");
    const auto edit_one = [&](const auto& spline) {
        auto edited = edit(spline, selection_in(spline, given));
        const double change = selects ? shape_change(spline, edited) : 0.0;
        Outcome outcome = outcome_of(std::move(edited));
        if (selects) {
            outcome.findings.figures.push_back({"shape_change", "Change of shape", change, "mm"});
        }
        return outcome;
    };
    const auto edit_each = [&](auto splines) {
        if (selects) {
            throw InputError("control points can be selected on only one curve or surface", "Pick one first");
        }
        for (auto& spline : splines) {
            spline = edit(spline, std::vector<int>());
        }
        return outcome_of(std::move(splines));
    };
    const Data& input = call.inputs[0];
    if (const auto* curve = input.find<Curve>()) {
        return edit_one(*curve);
    }
    if (const auto* surface = input.find<Surface>()) {
        return edit_one(*surface);
    }
    const auto* curves = input.find<std::vector<Curve>>();
    return curves != nullptr ? edit_each(*curves) : edit_each(input.get<std::vector<Surface>>());
}

Curve with_weights(const Curve& curve, std::vector<double> weights) {
    return {curve.knots(), curve.points(), std::move(weights)};
}

Surface with_weights(const Surface& surface, std::vector<double> weights) {
    return {surface.u_knots(), surface.v_knots(), surface.points(), std::move(weights)};
}

Outcome run_set_weight(const Call& call) {
    if (!call.arguments.has("select") && !call.arguments.has("row") && !call.arguments.has("column")) {
        throw InputError("no control point is selected", "Give --select, --row or --column");
    }
    return edit_control_points(call, [&](const auto& spline, const std::vector<int>& selected) {
        std::vector<double> weights = spline.weights();
        const std::vector<bool> mask = selection_mask(weights.size(), selected);
        for (std::size_t i = 0; i < weights.size(); ++i) {
            weights[i] = mask[i] ? call.arguments.number("weight") : weights[i];
        }
        return with_weights(spline, std::move(weights));
    });
}

Transform move_by(const Arguments& given) {
    return translation(*given.find<Vec3>("by"));
}

Transform rotate_by(const Arguments& given) {
    return rotation(*given.find<Vec3>("centre"), *given.find<Vec3>("axis"), to_radians(given.number("angle")));
}

Transform scale_by(const Arguments& given) {
    const std::vector<double> f = given.list<double>("factor");
    if (f.empty() || f.size() > 3) {
        throw InputError(fmt::format("there are {} scale factors", f.size()),
                         "Give one, or one for each of x, y and z");
    }
    return scaling(*given.find<Vec3>("centre"),
                   f.size() == 1 ? Vec3{f[0], f[0], f[0]} : Vec3{f[0], f[1], f.size() == 3 ? f[2] : 1.0});
}

Transform mirror_by(const Arguments& given) {
    return mirroring(*given.find<Vec3>("centre"), *given.find<Vec3>("normal"));
}

}  // namespace

void add_transforms(Catalogue& catalogue) {
    const std::vector<std::string> kinds{"curve", "curves", "surface", "surfaces"};
    const auto add = [&](const char* name, const char* title, const char* help, std::vector<Parameter> parameters,
                         std::function<Outcome(const Call&)> run) {
        parameters.insert(parameters.end(), {{"select", Indices, "Only these control points", "", {}, 1},
                                             {"row", Indices, "Only these rows of a surface's net", "", {}, 1},
                                             {"column", Indices, "Only these columns of it", "", {}, 1}});
        catalogue.operations.push_back({name,
                                        title,
                                        "Transform",
                                        help,
                                        {{"shape", "Curves or surfaces", kinds}},
                                        std::move(parameters),
                                        kinds,
                                        std::move(run)});
    };
    const auto applying = [](Transform (*make)(const Arguments&)) {
        return [make](const Call& call) {
            const Transform transform = make(call.arguments);
            return edit_control_points(call, [&](const auto& spline, const std::vector<int>& selected) {
                return transformed(spline, transform, selected);
            });
        };
    };
    const Parameter centre{"centre", Point, "A point that stays where it is", "mm", Vec3{}};
    add("move", "Move", "Move a shape, or some of its control points",
        {{"by", Point, "The displacement", "mm", Vec3{10, 0, 0}}}, applying(move_by));
    add("rotate", "Rotate", "Turn a shape about an axis",
        {{"angle", Number, "Anticlockwise about the axis", "degrees", 90.0},
         {"axis", Point, "The direction of the axis", "", Vec3{0, 0, 1}},
         centre},
        applying(rotate_by));
    add("scale", "Scale", "Scale a shape about a point",
        {{"factor", Numbers, "One factor, or one for each of x, y and z", "", std::vector{2.0}}, centre},
        applying(scale_by));
    add("mirror", "Mirror", "Reflect a shape in a plane",
        {{"normal", Point, "The normal of the plane", "", Vec3{1, 0, 0}}, centre}, applying(mirror_by));
    add("set-weight", "Set weights", "Give some control points a weight",
        {{"weight", Number, "The weight", "", 1.0, 1e-6, 1e6}}, run_set_weight);
}

}  // namespace spile
