#include "io/number_matrix.h"

#include <algorithm>

#include <fmt/core.h>

#include "base/input_error.h"
#include "io/text_table.h"

namespace spile {

NumberMatrix parse_number_matrix(std::string_view text) {
    NumberMatrix matrix;
    std::optional<char> separator;
    std::vector<std::string_view> fields;
    for (Lines lines(text); lines.next_with_content();) {
        if (matrix.values.empty()) {
            separator = separator_of(lines.text());
        }
        split_fields(lines.text(), separator.value_or(' '), fields);
        const auto numbers = std::count_if(fields.begin(), fields.end(), is_numeric);
        if (matrix.values.empty() &&
            (!separator || (!is_numeric(fields.front()) && 2 * numbers <= std::ssize(fields)))) {
            continue;
        }
        matrix.columns = matrix.values.empty() ? std::ssize(fields) : matrix.columns;
        if (std::ssize(fields) != matrix.columns) {
            throw InputError(fmt::format("the row has {} columns, but the first has {}", fields.size(), matrix.columns),
                             "Complete the row or remove it", {.line = lines.number()});
        }
        for (std::size_t column = 0; column < fields.size(); ++column) {
            const std::optional<double> number = field_number(fields[column]);
            if (!number) {
                throw InputError(
                    fmt::format("{} in column {} is not a number", quoted_excerpt(fields[column]), column + 1),
                    "Correct it", {.line = lines.number()});
            }
            matrix.values.push_back(*number);
        }
    }
    if (matrix.values.empty()) {
        throw InputError("the file has no rows of numbers", "Give each row of the matrix on a line");
    }
    return matrix;
}

}  // namespace spile
