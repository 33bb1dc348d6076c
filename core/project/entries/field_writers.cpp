#include <algorithm>

#include <fmt/core.h>

#include "base/input_error.h"
#include "base/number_text.h"
#include "field/field.h"
#include "io/sample_table.h"
#include "project/entries/entries.h"
#include "project/entries/field_sections.h"
#include "project/entries/outcome_report.h"

namespace spile {
namespace {

Written write_fitted_values(const WriteCall& call) {
    const auto& model = call.outcome.data.get<FieldModel>();
    Samples table = model.samples;
    const std::size_t variables = model.field->variable_count();
    std::vector<double> cells(table.columns.size());
    for (std::size_t row = 0; row < table.row_count(); ++row) {
        for (std::size_t k = 0; k < variables; ++k) {
            cells[k] = table.columns[k][row];
        }
        model.field->evaluate(std::span(cells).first(variables), std::span(cells).subspan(variables));
        for (std::size_t k = variables; k < cells.size(); ++k) {
            table.columns[k][row] = cells[k];
        }
    }
    return {samples_csv(table)};
}

// VTK's own escape, which its readers undo.
std::string vtk_name(const std::string& name) {
    std::string text;
    for (const unsigned char letter : name.substr(0, 64)) {
        const bool is_plain = letter > ' ' && letter <= '~' && letter != '%' && letter != '"';
        text += is_plain ? std::string(1, static_cast<char>(letter)) : fmt::format("%{:02X}", letter);
    }
    return text;
}

Written write_vtk(const WriteCall& call) {
    const auto& model = call.outcome.data.get<FieldModel>();
    const Field& field = *model.field;
    const int variables = field.variable_count();
    if (variables > 4) {
        throw InputError("a VTK file holds at most three variables and time", "Write values with --at instead");
    }
    Written written;
    std::array<int, 3> counts{1, 1, 1};
    std::array<double, 3> steps{1.0, 1.0, 1.0};
    std::array<double, 4> origin{};
    for (int k = 0; k < std::min(variables, 3); ++k) {
        origin[k] = field.low(k);
        if (field.high(k) > field.low(k)) {
            counts[k] = call.arguments.integer("resolution");
            steps[k] = (field.high(k) - field.low(k)) / (counts[k] - 1);
        }
    }
    if (variables == 4) {
        origin[3] = call.arguments.find<double>("time").value_or(field.high(3));
        if (!field.contains(origin)) {
            written.findings.warnings.emplace_back("The time is outside the samples, so the values are extrapolated.");
        }
    } else if (call.arguments.has("time")) {
        written.findings.warnings.emplace_back("The field has no fourth variable, so the time has no effect.");
    }
    const int nodes = counts[0] * counts[1] * counts[2];
    std::vector<double> values(field.value_count());
    std::vector<std::string> scalars(values.size());
    std::string vectors;
    for (int node = 0; node < nodes; ++node) {
        std::array<double, 4> at = origin;
        for (int k = 0, rest = node; k < 3; rest /= counts[k++]) {
            at[k] += steps[k] * (rest % counts[k]);
        }
        field.evaluate(std::span(at).first(variables), values);
        for (std::size_t v = 0; v < values.size(); ++v) {
            scalars[v] += exact_text(values[v]) + '\n';
        }
        if (values.size() == 3) {
            vectors += fmt::format("{} {} {}\n", values[0], values[1], values[2]);
        }
    }
    written.bytes = fmt::format(
        "# vtk DataFile Version 3.0\nSpilework field\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS {} {} {}\n"
        "ORIGIN {} {} {}\nSPACING {} {} {}\nPOINT_DATA {}\n",
        counts[0], counts[1], counts[2], origin[0], origin[1], origin[2], steps[0], steps[1], steps[2], nodes);
    for (std::size_t v = 0; v < values.size(); ++v) {
        written.bytes += fmt::format("SCALARS {} double 1\nLOOKUP_TABLE default\n{}",
                                     vtk_name(model.samples.names[variables + v]), scalars[v]);
    }
    written.bytes += vectors.empty() ? "" : "VECTORS vector double\n" + vectors;
    return written;
}

Written write_report(const WriteCall& call) {
    const auto& model = call.outcome.data.get<FieldModel>();
    HtmlReport report = begin_report(call, "Field");
    add_results(report, call.outcome.findings);
    std::vector<std::vector<std::string>> ranges;
    for (std::size_t k = 0; k < model.samples.columns.size(); ++k) {
        const auto [low, high] = std::minmax_element(model.samples.columns[k].begin(), model.samples.columns[k].end());
        ranges.push_back({model.samples.names[k], rounded_text(*low) + " to " + rounded_text(*high)});
    }
    report.add_heading("Range of the samples");
    report.add_table(ranges);
    add_plots(report, field_sections(model));  // a springback field brings no plots of its own
    return {report.html()};
}

}  // namespace

void add_field_writers(Catalogue& catalogue) {
    catalogue.writers.push_back({"The field's values at its samples", "field", {".csv"}, {}, write_fitted_values});
    catalogue.writers.push_back(
        {"VTK grid, for ParaView",
         "field",
         {".vtk"},
         {{"resolution", ParameterType::Integer, "Grid points along each of the first three variables", "", 41, 2, 200},
          {"time", ParameterType::Number, "The value of a fourth variable; otherwise its largest"}},
         write_vtk});
    catalogue.writers.push_back({"Report", "field", {".html"}, {}, write_report});
}

}  // namespace spile
