#pragma once

#include "project/operation.h"

// What the readers of tables share.
namespace spile {

[[nodiscard]] std::vector<std::string> table_extensions(const std::vector<std::string>& more = {});

// --columns, --decimal and --sheet.
[[nodiscard]] std::vector<Parameter> table_parameters();
[[nodiscard]] std::optional<char> decimal_mark_of(const Arguments& arguments);

// Tells which were read, given them from 0.
[[nodiscard]] Figure columns_figure(std::vector<int> columns);

// --units, which drawings take too.
[[nodiscard]] Parameter units_parameter();

}  // namespace spile
