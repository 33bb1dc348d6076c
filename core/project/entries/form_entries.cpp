#include "project/entries/entries.h"
#include "project/entries/form_findings.h"

namespace spile {
namespace {

InspectOptions inspect_options(const Arguments& arguments) {
    InspectOptions options{.direction = arguments.find<Vec3>("direction"),
                           .probe_radius = arguments.number("probe-radius"),
                           .cutoff = arguments.find<double>("cutoff"),
                           .upr = arguments.find<double>("upr"),
                           .remove_outliers = arguments.flag("remove-outliers")};
    if (arguments.has("shape")) {
        options.shape = shape_named(arguments.text("shape"));
    }
    if (arguments.has("material-side")) {
        const auto& names = material_side_names;
        options.material_side = static_cast<MaterialSide>(
            std::find(names.begin(), names.end(), arguments.text("material-side")) - names.begin());
    }
    return options;
}

Outcome run_form(const Call& call) {
    const auto& measured = call.inputs[0].get<PointSet>();
    return inspection_outcome(inspect(measured, inspect_options(call.arguments), call.progress), call.arguments);
}

std::vector<Parameter> form_parameters() {
    using enum ParameterType;
    return {{.name = "shape",
             .type = Choice,
             .help = "The ideal shape; otherwise the one that the points follow best",
             .choices = {"plane", "cylinder", "circle", "line", "sphere", "cone"}},
            {"tolerance", Number, "The widest zone that passes", "mm", {}, 1e-9},
            {"uncertainty", Number, "A value this near the tolerance is undecided", "mm", 0.0, 0.0},
            {.name = "reference",
             .type = Choice,
             .help = "Which value the verdict is on",
             .default_value = std::string("minimum-zone"),
             .choices = {"minimum-zone", "least-squares", "circumscribed", "inscribed"}},
            {.name = "material-side",
             .type = Choice,
             .help = "Inside a shaft, outside a bore, or towards -z, +z, -x, +x, -y or +y; otherwise from the normals",
             .choices = {material_side_names.begin(), material_side_names.end()}},
            {"probe-radius", Number, "The points are centres of a ball of this radius", "mm", 0.0, 0.0, 1000.0},
            {"cutoff", Number, "The wavelength that a Gaussian filter halves", "mm", {}, 1e-6, 1e6},
            {"upr", Number, "The same round a circle, in undulations per revolution", "", {}, 1.0, 1e5},
            {"remove-outliers", Flag, "Leave out points that stand clear of their neighbours"},
            {.name = "direction",
             .type = Point,
             .help = "The probing direction of a line, the axis of a circle, or roughly that of a cylinder or cone",
             .advanced = true}};
}

}  // namespace

void add_form(Catalogue& catalogue) {
    catalogue.operations.push_back(
        {.name = "form",
         .title = "Form error",
         .group = "Inspect",
         .help = "Evaluate flatness, roundness or another form, and rebuild the measured face",
         .inputs = {{"points", "Measured points", {"points"}}},
         .parameters = form_parameters(),
         .results = {"form map"},
         .run = run_form});
}

}  // namespace spile
