#pragma once

#include <string_view>
#include <vector>

namespace spile {

struct NumberMatrix {
    long columns = 0;
    std::vector<double> values{};  // row by row

    [[nodiscard]] long rows() const { return columns > 0 ? std::ssize(values) / columns : 0; }
};

// Equally long rows of numbers, under any titles. Throws `InputError` for anything else.
[[nodiscard]] NumberMatrix parse_number_matrix(std::string_view text);

}  // namespace spile
