#pragma once

#include <vector>

// Round values, for scales and axes.
namespace spile {

// The largest of 1, 2 and 5 times a power of ten that is not above `value`.
[[nodiscard]] double round_step(double value);

// The least of them that is no less than `least`.
[[nodiscard]] double round_step_above(double least);

// Round values from `low` to `high`, at most about `most` of them.
[[nodiscard]] std::vector<double> ticks(double low, double high, int most);

// The same for a logarithmic axis, whose ends are given as powers of ten.
[[nodiscard]] std::vector<double> logarithmic_ticks(double low_power, double high_power, int most);

}  // namespace spile
