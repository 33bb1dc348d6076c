#include "io/formula.h"
#include "project/entries/entries.h"

namespace spile {
namespace {

Outcome run_formula(const Call& call) {
    const Arguments& given = call.arguments;
    PointSet set = sample_formula({given.text("x"),
                                   given.text("y"),
                                   given.text("z"),
                                   {given.number("t-from"), given.number("t-to"), given.integer("t-count")},
                                   {given.number("s-from"), given.number("s-to"), given.integer("s-count")}});
    const int count = static_cast<int>(set.points.size());
    return {.data = Data::of(std::move(set)), .findings = {.figures = {{"points", "Points", count}}}};
}

Operation formula_operation() {
    using enum ParameterType;
    return {.name = "formula",
            .title = "Points from formulas",
            .group = "Points",
            .help = "Make a row or a grid of points from formulas of t and s",
            .parameters = {{"x", Text, "x as a formula, such as 40*cos(2*pi*t)", "mm", std::string("100*t")},
                           {"y", Text, "y as a formula", "mm", std::string("20*sin(2*pi*t)")},
                           {"z", Text, "z as a formula", "mm", std::string("0")},
                           {"t-from", Number, "First value of t", "", 0.0},
                           {"t-to", Number, "Last value of t", "", 1.0},
                           {"t-count", Integer, "Number of values of t", "", 101, 1},
                           {"s-from", Number, "First value of s", "", 0.0},
                           {"s-to", Number, "Last value of s", "", 1.0},
                           {"s-count", Integer, "Number of values of s; more than 1 makes a grid", "", 1, 1}},
            .results = {"points"},
            .run = run_formula};
}

}  // namespace

void add_data_sources(Catalogue& catalogue) {
    catalogue.operations.push_back(formula_operation());
}

}  // namespace spile
