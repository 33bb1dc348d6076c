#include "base/point_set.h"
#include "field/field.h"
#include "project/entries/entries.h"
#include "project/entries/shape_calls.h"

namespace spile {
namespace {

Outcome run_tabulate(const Call& call) {
    const std::vector<Vec3>& points = call.inputs[0].get<PointSet>().points;
    Samples table;
    for (const char axis : call.arguments.text("axes")) {
        table.names.emplace_back(1, axis);
        std::vector<double>& column = table.columns.emplace_back();
        for (const Vec3& point : points) {
            column.push_back(point[axis - 'x']);
        }
    }
    return {Data::of(std::move(table)), {{{"rows", "Rows", static_cast<int>(points.size())}}}};
}

}  // namespace

void add_tabulating(Catalogue& catalogue) {
    catalogue.operations.push_back(
        {.name = "tabulate",
         .title = "Table from points",
         .group = "Field",
         .help = "Make a table of samples from the coordinates of points",
         .inputs = {{"points", "Points in any order", {"points"}}},
         .parameters = {choice_parameter("axes", "The coordinates that become columns", {"xyz", "xy", "xz"})},
         .results = {"table"},
         .run = run_tabulate});
}

}  // namespace spile
