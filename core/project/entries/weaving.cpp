#include <fmt/core.h>

#include "base/input_error.h"
#include "io/text_table.h"
#include "project/entries/entries.h"
#include "project/entries/shape_calls.h"
#include "shapes/weave.h"

namespace spile {
namespace {

using enum ParameterType;

YarnSection section_from(const Arguments& given, const std::string& set) {
    if (given.has(set + "-radii")) {
        return YarnSection::through_nodes(given.list<double>(set + "-radii"));
    }
    std::string size = lower_case(given.text(set));
    if (const std::size_t times = size.find("×"); times != std::string::npos) {
        size.replace(times, std::string_view("×").size(), 1, 'x');
    }
    std::vector<std::string_view> sides;
    split_fields(size, 'x', sides);
    if (sides.empty() || sides.size() > 2 || !field_number(sides.front()) || !field_number(sides.back())) {
        throw InputError(fmt::format("--{} cannot be {}", set, quoted_excerpt(size)),
                         "Give the yarn's width and height in mm, such as 0.6x0.3");
    }
    const bool is_lens = given.find<std::string>(set + "-section").value_or(given.text("section")) == "lenticular";
    return (is_lens ? YarnSection::lens : YarnSection::ellipse)(*field_number(sides.front()),
                                                                *field_number(sides.back()));
}

LiftingPlan plan_from(const Call& call) {
    const LiftingPlan plan =
        call.inputs.empty() ? plan_named(call.arguments.text("pattern")) : call.inputs[0].get<LiftingPlan>();
    const std::vector<double> repeats = call.arguments.list<double>("repeats");
    if (repeats.empty() || repeats.size() > 2 ||
        std::fmod(repeats.front(), 1.0) + std::fmod(repeats.back(), 1.0) > 0.0) {
        throw InputError("--repeats takes one whole number or two", "Give those along x and y, such as 3,2");
    }
    return resized(plan, plan.ends() * static_cast<int>(repeats.front()),
                   plan.picks() * static_cast<int>(repeats.back()));
}

Outcome run_weave(const Call& call) {
    const Arguments& given = call.arguments;
    const WeaveOptions options{
        {section_from(given, "warp"), 10.0 / given.number("ends"), given.find<double>("warp-tex")},
        {section_from(given, "weft"), 10.0 / given.number("picks"), given.find<double>("weft-tex")},
        given.find<double>("balance"),
        given.flag("remove-overlap"),
        given.number("packing"),
        given.number("fibre-density")};
    Weave woven = weave(plan_from(call), options, call.progress);
    const Fabric& fabric = woven.fabric;
    Findings findings{{{"yarns", "Yarns", static_cast<int>(fabric.yarns.size())},
                       {"repeat_size", "Size", std::vector{fabric.size.x, fabric.size.y}, "mm"},
                       {"thickness", "Thickness", fabric.size.z, "mm"},
                       {"balance", "Crimp balance", woven.balance},
                       {"warp_crimp", "Warp crimp", 100.0 * woven.warp_crimp, "%"},
                       {"weft_crimp", "Weft crimp", 100.0 * woven.weft_crimp, "%"},
                       {"cover_factor", "Cover factor", woven.cover_factor},
                       {"areal_weight", "Areal weight", woven.areal_weight, "g/m²"},
                       {"yarn_fraction", "Yarn fraction", woven.yarn_fraction},
                       {"fibre_fraction", "Fibre fraction", woven.fibre_fraction},
                       {"warp_area", "Warp section", options.warp.section.area(), "mm²"},
                       {"weft_area", "Weft section", options.weft.section.area(), "mm²"},
                       {"overlap_depth", "Deepest overlap", woven.overlap_depth, "mm"},
                       {"overlap_volume", "Overlap", woven.overlap_volume, "mm³"}},
                      std::move(woven.warnings)};
    if (!call.inputs.empty() && call.stated.has("pattern")) {
        findings.warnings.emplace_back("The lifting plan that is the input is used, and not the pattern.");
    }
    return {Data::of(std::move(woven.fabric)), std::move(findings)};
}

std::vector<Parameter> weave_parameters() {
    const WeaveOptions usual;
    const std::vector<std::string> shapes{"elliptical", "lenticular"};
    std::vector<Parameter> parameters{
        {"pattern", Text, "plain, a twill such as 2/1/3/1, satin, satin 8/3, basket, or rows such as 110,011,101", "",
         std::string("plain")},
        {"warp", Text, "The width and height of a warp yarn", "mm", std::string("0.6x0.3")},
        {"weft", Text, "The width and height of a weft yarn", "mm", std::string("0.6x0.3")},
        {"ends", Number, "Warp yarns in a centimetre", "/cm", 10.0, 1e-3, 1e4},
        {"picks", Number, "Weft yarns in a centimetre", "/cm", 10.0, 1e-3, 1e4},
        choice_parameter("section", "The shape of the yarns", shapes),
        {"balance",
         Number,
         "The warp's share of the crimp height; otherwise the nearest to a half that does not jam",
         "",
         {},
         0.0,
         1.0},
        {"remove-overlap", Flag, "Adjust paths and sections until no yarn passes through another"},
        {"repeats", Numbers, "How many repeats to build along x and y", "", std::vector{1.0}, 1, 64}};
    const std::size_t plain = parameters.size();
    for (const std::string set : {"warp", "weft"}) {
        parameters.insert(
            parameters.end(),
            {{.name = set + "-section",
              .type = Choice,
              .help = "The " + set + "'s shape, where it differs",
              .choices = shapes},
             {set + "-radii", Numbers, "A free section: its radii at even angles, starting across the yarn", "mm"},
             {set + "-tex",
              Number,
              "The yarn's linear density; otherwise from its section and the packing",
              "g/km",
              {},
              1e-3}});
    }
    parameters.push_back({"packing", Number, "The share of a yarn that is fibre", "", usual.packing, 0.01, 1.0});
    parameters.push_back(
        {"fibre-density", Number, "That of polyester, unless given", "g/cm³", usual.fibre_density, 0.01, 30.0});
    std::for_each(parameters.begin() + plain, parameters.end(),
                  [](Parameter& parameter) { parameter.advanced = true; });
    return parameters;
}

}  // namespace

void add_weaving(Catalogue& catalogue) {
    catalogue.operations.push_back({.name = "weave",
                                    .title = "Weave a fabric",
                                    .group = "Make",
                                    .help = "Model the yarns of one repeat of a woven fabric",
                                    .inputs = {{.name = "pattern",
                                                .help = "A lifting plan, as a WIF draft or a matrix",
                                                .kinds = {"lifting plan"},
                                                .optional = true}},
                                    .parameters = weave_parameters(),
                                    .results = {"fabric"},
                                    .run = run_weave});
}

}  // namespace spile
