#pragma once

#include <optional>
#include <string>
#include <string_view>

// Numbers to and from text. Nothing here reads the C locale, which Qt sets from the environment.
namespace spile {

// The finite number that is the whole of `text`, with an optional sign and exponent.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

// The shortest text that reads back as exactly `value`.
[[nodiscard]] std::string exact_text(double value);

// `value` with that many decimals, never as "-0.000".
[[nodiscard]] std::string fixed_text(double value, int decimals);

// `value` to that many significant digits, with no exponent and no trailing zeros, for people to read.
[[nodiscard]] std::string rounded_text(double value, int digits = 4);

// As `rounded_text`, but never less than `value`, so an upper bound stays one.
[[nodiscard]] std::string rounded_up_text(double value, int digits = 4);

}  // namespace spile
