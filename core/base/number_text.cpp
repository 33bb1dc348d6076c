#include "base/number_text.h"

#include <algorithm>
#include <cmath>

#include <fast_float/fast_float.h>
#include <fmt/core.h>

namespace spile {
namespace {

constexpr int most_decimals = 12;

int decimals_for(double value, int digits) {
    if (value == 0.0 || !std::isfinite(value)) {
        return 0;
    }
    return std::clamp(digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value)))), 0, most_decimals);
}

std::string without_trailing_zeros(std::string text) {
    if (text.find('.') != std::string::npos) {
        text.erase(text.find_last_not_of('0') + 1);
        if (text.back() == '.') {
            text.pop_back();
        }
    }
    return text;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    double value = 0.0;
    const char* const end = text.data() + text.size();
    const fast_float::from_chars_result result = fast_float::from_chars(text.data(), end, value);
    if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value)) {
        return std::nullopt;
    }
    return value;
}

std::string exact_text(double value) {
    return fmt::format("{}", value + 0.0);
}

std::string fixed_text(double value, int decimals) {
    std::string text = fmt::format("{:.{}f}", value, decimals);
    if (text.front() == '-' && text.find_first_not_of("-0.") == std::string::npos) {
        text.erase(0, 1);
    }
    return text;
}

std::string rounded_text(double value, int digits) {
    return without_trailing_zeros(fixed_text(value, decimals_for(value, digits)));
}

std::string rounded_up_text(double value, int digits) {
    const int decimals = decimals_for(value, digits);
    const double nearest = parse_number(fixed_text(value, decimals)).value_or(value);
    return without_trailing_zeros(
        fixed_text(nearest < value ? nearest + std::pow(10.0, -decimals) : nearest, decimals));
}

}  // namespace spile
