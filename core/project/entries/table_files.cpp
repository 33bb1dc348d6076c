#include "project/entries/table_files.h"

namespace spile {

using enum ParameterType;

std::vector<std::string> table_extensions(const std::vector<std::string>& more) {
    std::vector<std::string> extensions{".csv", ".xlsx", ".xyz", ".txt", ".dat", ".tsv", ".asc", ".pts"};
    extensions.insert(extensions.end(), more.begin(), more.end());
    return extensions;
}

std::vector<Parameter> table_parameters() {
    return {{.name = "columns",
             .type = Indices,
             .help = "The columns to read, in order, such as those of x, y and z; otherwise found from the file",
             .minimum = 1,
             .advanced = true},
            {.name = "decimal",
             .type = Choice,
             .help = "The decimal mark, if the other groups thousands; otherwise found from the numbers",
             .choices = {"point", "comma"}},
            {.name = "sheet",
             .type = Text,
             .help = "Which sheet of a workbook to read; otherwise the first with numbers",
             .advanced = true}};
}

std::optional<char> decimal_mark_of(const Arguments& arguments) {
    return arguments.has("decimal") ? std::optional(arguments.text("decimal") == "comma" ? ',' : '.') : std::nullopt;
}

Figure columns_figure(std::vector<int> columns) {
    for (int& column : columns) {
        ++column;
    }
    return {"columns", "Columns read", std::move(columns)};
}

Parameter units_parameter() {
    return {.name = "units",
            .type = Choice,
            .help = "The unit of the file; otherwise the one that it states, or mm",
            .choices = {"mm", "inch", "um", "nm", "cm", "m"}};
}

}  // namespace spile
