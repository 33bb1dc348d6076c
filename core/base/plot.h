#pragma once

#include <string>
#include <vector>

namespace spile {

struct Series {
    std::string name{};
    std::vector<double> x{};
    std::vector<double> y{};
    bool is_limit = false;  // a bound such as the tolerance, drawn dashed

    friend bool operator==(const Series&, const Series&) = default;
};

// The numbers behind a chart. The window and the report draw it.
struct Plot {
    std::string title{};
    std::string x_label{};
    std::string y_label{};
    bool logarithmic_y = false;
    std::vector<Series> series{};
    bool logarithmic_x = false;

    friend bool operator==(const Plot&, const Plot&) = default;
};

}  // namespace spile
