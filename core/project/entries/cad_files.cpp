#include "project/entries/cad_files.h"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "base/box.h"
#include "base/input_error.h"
#include "form/nominal.h"
#include "io/cad_file.h"
#include "io/dxf_writer.h"
#include "io/svg_writer.h"
#include "project/entries/entries.h"
#include "project/entries/shape_calls.h"
#include "project/geometry_json.h"

namespace spile {
namespace {

using enum ParameterType;

constexpr double svg_share = 0.1;  // of the tolerance

Written write_dxf(const WriteCall& call) {
    return {dxf_text(curves_of({call.outcome.data}))};
}

Written write_svg(const WriteCall& call) {
    const std::vector<Curve> curves = curves_of({call.outcome.data});
    SvgDrawing drawing = svg_drawing(curves, svg_share * call.arguments.number("tolerance"));
    Findings findings{{{"svg_deviation", "SVG's distance from the curve", drawing.max_deviation, "mm", true}}};
    Box box;
    for (const Curve& curve : curves) {
        box.add(bounding_box(curve.points()));
    }
    if (box.high.z - box.low.z > 1e-9) {
        findings.warnings.emplace_back("An SVG is flat: it shows the curves from above, without their heights.");
    }
    return {std::move(drawing.text), std::move(findings)};
}

Written write_cad(CadFormat format, const WriteCall& call) {
    const Data& data = call.outcome.data;
    CadContents contents{.name = call.name, .extrusion = data.find<Extrusion>()};
    if (const auto* curve = data.find<Curve>()) {
        contents.curves = {curve, 1};
    } else if (const auto* curves = data.find<std::vector<Curve>>()) {
        contents.curves = *curves;
    } else if (const auto* surface = data.find<Surface>()) {
        contents.surfaces = {surface, 1};
    } else if (const auto* surfaces = data.find<std::vector<Surface>>()) {
        (call.arguments.flag("sew") ? contents.solid_faces : contents.surfaces) = *surfaces;
    } else if (const auto* part = data.find<CadPart>()) {
        contents.brep = part->brep;
    }
    return {cad_text(format, contents)};
}

Outcome read_cad_file(CadFormat format, const std::filesystem::path& file, const Arguments& arguments) {
    std::string take = arguments.text("take");
    const bool may_need_mesh = take == "auto" || take == "mesh";
    CadModel model = read_cad(format, file, may_need_mesh ? arguments.find<double>("mesh-tolerance") : std::nullopt);
    if (take == "auto") {
        const bool is_one_patch = model.faces.size() == 1 && !model.faces.front().is_trimmed;
        take = model.faces.empty() ? "curves" : (is_one_patch ? "surfaces" : "mesh");
        if (!model.faces.empty() && !model.curves.empty()) {
            model.warnings.push_back(
                fmt::format("{} loose curves were left out; --take curves reads them.", model.curves.size()));
        }
    }
    if (take == "curves" ? model.curves.empty() : model.faces.empty()) {
        throw InputError(take == "curves" ? "it has no loose curves" : "it has no faces", "Leave out --take");
    }
    Outcome outcome;
    if (take == "curves") {
        outcome = outcome_of(std::move(model.curves));
    } else if (take == "surfaces") {
        std::vector<Surface> surfaces;
        int trimmed = 0;
        for (CadFace& face : model.faces) {
            surfaces.push_back(std::move(face.surface));
            trimmed += face.is_trimmed ? 1 : 0;
        }
        if (trimmed > 0) {
            model.warnings.push_back(fmt::format("{} faces are trimmed; their surfaces reach beyond them.", trimmed));
        }
        outcome = outcome_of(std::move(surfaces));
    } else {
        outcome.findings.figures = {{"faces", "Faces", static_cast<int>(model.faces.size())},
                                    {"triangles", "Triangles", static_cast<int>(model.mesh.triangles.size())}};
        TrimmedFaces faces{std::move(model.mesh)};
        for (CadFace& face : model.faces) {
            faces.surfaces.push_back(std::move(face.surface));
        }
        outcome.data = arguments.text("take") == "mesh"
                           ? Data::of(std::move(faces.mesh))
                           : Data::of(CadPart{std::move(faces), std::move(model.brep), model.solids, model.volume,
                                              model.area, model.box.high - model.box.low});
    }
    if (model.solids > 0) {
        outcome.findings.figures.insert(outcome.findings.figures.end(), {{"solids", "Solids", model.solids},
                                                                         {"volume", "Volume", model.volume, "mm³"}});
    }
    outcome.findings.warnings = std::move(model.warnings);
    return outcome;
}

nlohmann::json part_json(const Data& data) {
    const auto& part = data.get<CadPart>();
    return {{"faces", kind_named("trimmed faces").save(Data::of(part.faces))},
            {"brep", part.brep},
            {"solids", part.solids},
            {"volume", part.volume},
            {"area", part.area},
            {"size", points_json({part.size})}};
}

Data part_from(const nlohmann::json& json) {
    return Data::of(CadPart{kind_named("trimmed faces").load(json.at("faces")).get<TrimmedFaces>(),
                            json.at("brep").get<std::string>(), json.at("solids").get<int>(),
                            json.at("volume").get<double>(), json.at("area").get<double>(),
                            points_from_json(json.at("size")).at(0)});
}

void add_format(Catalogue& catalogue, CadFormat format, const std::string& title,
                const std::vector<std::string>& extensions) {
    for (const std::string kind : {"curve", "curves", "surface", "surfaces", "extrusion", "cad part"}) {
        catalogue.writers.push_back(
            {title, kind, extensions, {}, [format](const WriteCall& call) { return write_cad(format, call); }});
        if (kind == "surfaces") {
            catalogue.writers.back().parameters = {{"sew", Flag, "Sew the surfaces into one solid"}};
        }
    }
    catalogue.readers.push_back(
        {title,
         extensions,
         {"cad part", "mesh", "surface", "surfaces", "curve", "curves"},
         {choice_parameter("take", "What to read; auto takes the whole part, unless there is one whole face or none",
                           {"auto", "mesh", "surfaces", "curves"}),
          {"mesh-tolerance", Number, "How far triangles may leave the surface", "mm", 0.01, 1e-6}},
         [format](const std::filesystem::path& file, const Arguments& arguments) {
             return read_cad_file(format, file, arguments);
         }});
}

}  // namespace

void add_cad_files(Catalogue& catalogue) {
    catalogue.kinds.push_back({"cad part", typeid(CadPart), part_json, part_from, "trimmed faces",
                               [](const Data& data) { return Data::of(data.get<CadPart>().faces); }});
    for (const char* kind : {"curve", "curves"}) {
        catalogue.writers.push_back({"DXF drawing", kind, {".dxf"}, {}, write_dxf});
        catalogue.writers.push_back(
            {"SVG drawing",
             kind,
             {".svg"},
             {{"tolerance", Number, "The drawing may use a tenth of this", "mm", 0.01, 1e-6}},
             write_svg,
             [](const Arguments& /*arguments*/, double tolerance) { return svg_share * tolerance; }});
    }
    add_format(catalogue, CadFormat::Step, "STEP", {".step", ".stp"});
    add_format(catalogue, CadFormat::Iges, "IGES", {".iges", ".igs"});
}

}  // namespace spile
