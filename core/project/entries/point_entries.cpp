#include "io/point_file.h"
#include "project/entries/entries.h"

namespace spile {
namespace {

std::vector<Parameter> point_parameters() {
    const std::vector<std::string> units{"mm", "inch", "um", "nm", "cm", "m"};
    return {{.name = "units",
             .type = ParameterType::Choice,
             .help = "The unit of the point file; otherwise the one that it states, or mm",
             .choices = units},
            {.name = "height-units",
             .type = ParameterType::Choice,
             .help = "The unit of z, where it differs",
             .choices = units,
             .advanced = true},
            {.name = "columns",
             .type = ParameterType::Indices,
             .help = "The columns of x, y and perhaps z, i, j and k; otherwise found from the file",
             .minimum = 1,
             .advanced = true},
            {.name = "chord",
             .type = ParameterType::Number,
             .help = "The length to which an airfoil is scaled",
             .unit = "mm",
             .minimum = 1e-6},
            {.name = "feature",
             .type = ParameterType::Text,
             .help = "Which feature of a measuring machine's results to read; otherwise the one with most points"},
            {.name = "matrix",
             .type = ParameterType::Flag,
             .help = "The file is a matrix of heights, with x in its first row and y in its first column",
             .advanced = true},
            {.name = "pitch",
             .type = ParameterType::Point,
             .help = "The file is a matrix of heights alone, with these steps in x along a row and y between rows",
             .advanced = true}};
}

Outcome read_point_file(const std::filesystem::path& file, const Arguments& arguments) {
    const auto unit = [&](std::string_view name) {
        return arguments.has(name) ? length_unit(arguments.text(name)) : std::nullopt;
    };
    PointFileOptions options{.unit = unit("units"),
                             .height_unit = unit("height-units"),
                             .chord = arguments.find<double>("chord"),
                             .is_matrix = arguments.flag("matrix"),
                             .pitch = arguments.find<Vec3>("pitch"),
                             .feature = arguments.find<std::string>("feature")};
    for (const int column : arguments.list<int>("columns")) {
        options.columns.push_back(column - 1);
    }
    PointFile read = read_points(file, options);
    const int count = static_cast<int>(read.points.points.size());
    return {Data::of(std::move(read.points)), {{{"points", "Points", count}}, std::move(read.warnings)}};
}

}  // namespace

void add_point_files(Catalogue& catalogue) {
    catalogue.readers.push_back(
        {.title = "Points",
         .extensions = {".csv", ".xyz", ".txt", ".dat", ".tsv", ".asc", ".pts", ".ds", ".qif", ".x3p", ".dmo"},
         .kinds = {"points"},
         .parameters = point_parameters(),
         .read = read_point_file});
    catalogue.writers.push_back(
        {.title = "Point table", .kind = "points", .extensions = {".csv"}, .write = [](const WriteCall& call) {
             return Written{points_csv(call.outcome.data.get<PointSet>())};
         }});
}

}  // namespace spile
