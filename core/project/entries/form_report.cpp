#include <fmt/core.h>

#include "base/number_text.h"
#include "base/units.h"
#include "form/profiles.h"
#include "io/svg_figure.h"
#include "project/entries/entries.h"
#include "project/entries/outcome_report.h"
#include "project/perform.h"

namespace spile {
namespace {

std::string text_of(const Findings& findings, std::string_view key) {
    const auto found = std::find_if(findings.figures.begin(), findings.figures.end(),
                                    [&](const Figure& figure) { return figure.key == key; });
    return found == findings.figures.end() ? "" : figure_text(*found);
}

void add_verdict_banner(HtmlReport& report, const Findings& findings) {
    const std::string verdict = text_of(findings, "verdict");
    if (verdict.empty()) {
        return;
    }
    const std::string uncertainty = text_of(findings, "uncertainty");
    using enum HtmlReport::Tone;
    report.add_banner(
        fmt::format(
            "{}: the {} is {}{}, against a tolerance of {}. Filter: {}. Points: {}, after removing {}. Coverage: {}.",
            verdict == "pass" ? "PASS" : (verdict == "fail" ? "FAIL" : "UNDECIDED"), text_of(findings, "judged_by"),
            text_of(findings, "judged_value"), uncertainty.empty() ? "" : " ± " + uncertainty,
            text_of(findings, "tolerance"), text_of(findings, "filter"), text_of(findings, "points"),
            text_of(findings, "removed_points"), text_of(findings, "coverage")),
        verdict == "pass" ? Good : (verdict == "fail" ? Bad : Doubtful));
}

void add_map(HtmlReport& report, const FormMap& map) {
    constexpr int cell_count = 90000;
    constexpr std::size_t most_marks = 40;
    const FormPicture picture = form_picture(map, cell_count);
    const auto marks = [&](const std::string& name, const std::vector<int>& points, DrawnPath::Style style) {
        DrawnPath path{points.empty() ? "" : name, {}, style};
        for (std::size_t i = 0; i < std::min(points.size(), most_marks); ++i) {
            path.points.push_back(picture.place_of(map.points[points[i]]));
        }
        return path;
    };
    report.add_figure(map_svg(picture.raster, ColourBands::about_zero(map.largest_deviation() * microns_per_millimetre),
                              {picture.x_label, picture.y_label, "µm"},
                              {marks("Touches the minimum zone", map.contacts, DrawnPath::Style::Rings),
                               marks("Highest and lowest", {map.highest(), map.lowest()}, DrawnPath::Style::Dots)}),
                      "Deviation. Red stands out of the material, and grey was not measured.");
}

void add_polar_plot(HtmlReport& report, const FormMap& map) {
    const PolarPlot polar = polar_plot(map, ring_heights(map));
    std::vector<DrawnPath> paths;
    for (const Series& series : polar.series) {
        paths.push_back({series.name, {}, series.is_limit ? DrawnPath::Style::Dashed : DrawnPath::Style::Line});
        for (std::size_t i = 0; i < series.x.size(); ++i) {
            paths.back().points.push_back({series.x[i], series.y[i]});
        }
    }
    report.add_figure(polar_svg(paths), "Seen along the axis. The dashed circles are " + rounded_text(polar.step) +
                                            " µm apart, and the middle one is the reference.");
}

void add_method(HtmlReport& report, const FormMap& map) {
    report.add_heading("Method");
    if (map.reference) {
        report.add_paragraph(fmt::format(
            "A deviation is a point's orthogonal distance from the least-squares {}, positive out of the material. "
            "The least-squares value is the highest deviation less the lowest. The minimum zone is the narrowest pair "
            "of such features that holds every point, and its width is measured over all of them.",
            shape_name(map.reference->shape)));
    } else {
        report.add_paragraph(
            "A deviation is a point's distance from the nominal, positive out of the material. The profile value is "
            "twice the largest deviation either way: the zone is centred on the nominal.");
    }
    if (map.relief) {
        report.add_paragraph(
            "The map and the profiles show a bicubic spline of the deviations over s and t, the face's own "
            "coordinates. "
            "The zone values come from the points alone.");
    }
    report.add_paragraph(
        "The definitions follow ISO 1101. Spilework is not certified, and this is no calibration certificate.");
}

Written write_form_report(const WriteCall& call) {
    const auto& map = call.outcome.data.get<FormMap>();
    const Findings& findings = call.outcome.findings;
    const std::string subject =
        map.reference ? "Form of a " + std::string(shape_name(map.reference->shape)) : "Profile of a surface";
    HtmlReport report(call.name, subject);
    add_verdict_banner(report, findings);
    for (const std::string& warning : findings.warnings) {
        report.add_banner(warning, HtmlReport::Tone::Doubtful);
    }
    const auto is = [&](Shape shape) { return map.reference && map.reference->shape == shape; };
    if (!is(Shape::Line) && !is(Shape::Circle)) {
        add_map(report, map);
    }
    if (is(Shape::Circle) || (is(Shape::Cylinder) && map.relief)) {
        add_polar_plot(report, map);
    }
    add_results(report, findings);
    add_plots(report, call.outcome.plots);
    add_method(report, map);
    return {report.html()};
}

}  // namespace

void add_form_report(Catalogue& catalogue) {
    catalogue.writers.push_back({"Report", "form map", {".html"}, {}, write_form_report});
}

}  // namespace spile
