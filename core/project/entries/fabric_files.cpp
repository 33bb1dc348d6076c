#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "base/files.h"
#include "base/input_error.h"
#include "io/cad_file.h"
#include "io/spline_json.h"
#include "io/table_layout.h"
#include "io/weave_files.h"
#include "project/entries/entries.h"
#include "project/entries/mesh_files.h"
#include "project/entries/outcome_report.h"
#include "project/entries/table_files.h"
#include "project/geometry_json.h"

namespace spile {
namespace {

using enum ParameterType;
using Json = nlohmann::json;

Json fabric_json(const Data& data) {
    const auto& fabric = data.get<Fabric>();
    Json json{{"plan", plan_text(fabric.plan)},
              {"size", {fabric.size.x, fabric.size.y, fabric.size.z}},
              {"bottom", fabric.bottom},
              {"overlaps", Json::array()}};
    for (const Yarn& yarn : fabric.yarns) {
        json["yarns"].push_back({{"centre", curve_json(yarn.centre)},
                                 {"skin", surface_json(yarn.skin)},
                                 {"fibre_area", yarn.fibre_area},
                                 {"volume", yarn.volume}});
    }
    for (const Overlap& overlap : fabric.overlaps) {
        json["overlaps"].push_back({overlap.point.x, overlap.point.y, overlap.point.z, overlap.depth});
    }
    return json;
}

Data fabric_from(const Json& json) {
    Fabric fabric{plan_named(json.at("plan").get<std::string>()),
                  points_from_json(Json::array({json.at("size")})).front(), json.at("bottom").get<double>()};
    for (const Json& yarn : json.at("yarns")) {
        fabric.yarns.push_back({std::ssize(fabric.yarns) < fabric.plan.ends(), curve_from_json(yarn.at("centre")),
                                surface_from_json(yarn.at("skin")), yarn.at("fibre_area").get<double>(),
                                yarn.at("volume").get<double>()});
    }
    for (const auto& [x, y, z, depth] : json.at("overlaps").get<std::vector<std::array<double, 4>>>()) {
        fabric.overlaps.push_back({{x, y, z}, depth});
    }
    if (std::ssize(fabric.yarns) != fabric.plan.ends() + fabric.plan.picks() ||
        !(std::min({fabric.size.x, fabric.size.y, fabric.size.z}) > 0.0)) {
        throw std::runtime_error("a fabric does not match its plan");
    }
    return Data::of(std::move(fabric));
}

Outcome read_wif(const std::filesystem::path& file, const Arguments& /*arguments*/) {
    const std::vector<std::vector<bool>> rows = parse_wif(decoded_text(read_file(file)));
    const LiftingPlan plan = smallest_repeat(rows);
    Outcome outcome{Data::of(plan)};
    if (plan.rows() != rows) {
        outcome.findings.warnings.push_back(
            fmt::format("The draft has {} ends and {} picks. Its repeat of {} by {} is used.", rows.front().size(),
                        rows.size(), plan.ends(), plan.picks()));
    }
    return outcome;
}

// The fabric with only the yarns that were asked for.
Fabric chosen_yarns(const WriteCall& call) {
    const auto& whole = call.outcome.data.get<Fabric>();
    Fabric fabric = whole;
    if (call.arguments.has("yarns")) {
        fabric.yarns.clear();
        for (const int number : call.arguments.list<int>("yarns")) {
            if (number > std::ssize(whole.yarns)) {
                throw InputError(fmt::format("there is no yarn {}", number),
                                 fmt::format("Give 1 to {}", whole.yarns.size()));
            }
            fabric.yarns.push_back(whole.yarns[number - 1]);
        }
    }
    return fabric;
}

std::vector<Surface> skins_of(const Fabric& fabric) {
    std::vector<Surface> skins;
    skins.reserve(fabric.yarns.size());
    for (const Yarn& yarn : fabric.yarns) {
        skins.push_back(yarn.skin);
    }
    return skins;
}

TriangleMesh mesh_of(const Fabric& fabric) {
    const bool is_large = fabric.plan.ends() * fabric.plan.picks() > 400;
    TriangleMesh all;
    for (const TriangleMesh& mesh : yarn_meshes(fabric, is_large ? 40 : 64, is_large ? 8 : 16)) {
        all.append(mesh);
    }
    return all;
}

Written write_voxels(const WriteCall& call, decltype(voxels_vtk)* text_of) {
    const auto& fabric = call.outcome.data.get<Fabric>();
    const int each = std::clamp(160 / std::max(fabric.plan.ends(), fabric.plan.picks()), 4, 20);
    const std::vector<int> given = call.arguments.find<std::vector<int>>("voxels").value_or(
        std::vector{each * fabric.plan.ends(), each * fabric.plan.picks(), 20});
    if (given.size() != 1 && given.size() != 3) {
        throw InputError("--voxels takes one count or three", "Give those along x, y and z, such as 60,60,20");
    }
    const VoxelCell cell = voxels_of(fabric, {given.front(), given[given.size() / 2], given.back()});
    return {text_of(fabric, cell), {{{"voxels", "Voxels", static_cast<int>(cell.yarns.size())}}}};
}

Written write_report(const WriteCall& call) {
    const LiftingPlan& plan = call.outcome.data.get<Fabric>().plan;
    HtmlReport report = begin_report(call, "Woven fabric");
    add_results(report, call.outcome.findings);
    report.add_heading("Lifting plan");
    report.add_paragraph("The warp is up at each filled square. The first pick is at the bottom.");
    std::string rows;
    for (int pick = plan.picks() - 1; pick >= 0; --pick) {
        for (int end = 0; end < plan.ends(); ++end) {
            rows += plan.is_warp_up(end, pick) ? "■ " : "□ ";
        }
        rows += '\n';
    }
    report.add_listing(rows);
    return {report.html()};
}

}  // namespace

void add_fabric_files(Catalogue& catalogue) {
    catalogue.kinds.push_back({"lifting plan", typeid(LiftingPlan),
                               [](const Data& data) { return Json(plan_text(data.get<LiftingPlan>())); },
                               [](const Json& json) { return Data::of(plan_named(json.get<std::string>())); }});
    catalogue.kinds.push_back({"fabric", typeid(Fabric), fabric_json, fabric_from, "lifting plan",
                               [](const Data& data) { return Data::of(data.get<Fabric>().plan); }});
    catalogue.readers.insert(catalogue.readers.end(),
                             {{"Weaving draft", {".wif"}, {"lifting plan"}, {}, read_wif},
                              {"Lifting plan",
                               table_extensions(),
                               {"lifting plan"},
                               {},
                               [](const std::filesystem::path& file, const Arguments&) {
                                   return Outcome{Data::of(parse_plan_matrix(read_table_text(file).text))};
                               }}});
    const Parameter yarns{"yarns", Indices, "Only these yarns: the ends are numbered from 1, and then the picks",
                          "",      {},      1};
    const Parameter voxels{"voxels", Indices, "How many along x, y and z; otherwise up to 20 to a crossing", "", {}, 1};
    catalogue.writers.insert(
        catalogue.writers.end(),
        {{"A closed shell for each yarn",
          "fabric",
          {".stl"},
          {yarns, stl_parameter()},
          [](const WriteCall& call) { return stl_of(mesh_of(chosen_yarns(call)), call.name, call.arguments); }},
         {"A STEP solid for each yarn",
          "fabric",
          {".step", ".stp"},
          {yarns},
          [](const WriteCall& call) {
              return Written{cad_text(CadFormat::Step, {.name = call.name, .tubes = skins_of(chosen_yarns(call))})};
          }},
         {"A spline surface for each yarn",
          "fabric",
          {".json"},
          {yarns},
          [](const WriteCall& call) { return Written{spline_json_text(skins_of(chosen_yarns(call)))}; }},
         {"Voxel cell, for ParaView",
          "fabric",
          {".vtk"},
          {voxels},
          [](const WriteCall& call) { return write_voxels(call, voxels_vtk); }},
         {"Voxel cell, for Abaqus",
          "fabric",
          {".inp"},
          {voxels},
          [](const WriteCall& call) { return write_voxels(call, voxels_abaqus); }},
         {"Report", "fabric", {".html"}, {}, write_report},
         {"Weaving draft", "lifting plan", {".wif"}, {}, [](const WriteCall& call) {
              return Written{wif_text(call.outcome.data.get<LiftingPlan>())};
          }}});
}

}  // namespace spile
