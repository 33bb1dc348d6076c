#include "base/ticks.h"

#include <algorithm>
#include <cmath>

namespace spile {

double round_step(double value) {
    const double power = std::pow(10.0, std::floor(std::log10(value)));
    const double leading = value / power * (1.0 + 1e-12);
    return power * (leading >= 5.0 ? 5.0 : (leading >= 2.0 ? 2.0 : 1.0));
}

double round_step_above(double least) {
    const double power = std::pow(10.0, std::floor(std::log10(least)));
    return power * (least <= power ? 1.0 : (least <= 2.0 * power ? 2.0 : (least <= 5.0 * power ? 5.0 : 10.0)));
}

std::vector<double> ticks(double low, double high, int most) {
    if (!(high > low) || !std::isfinite(high - low)) {
        return {low};
    }
    const double step = round_step(2.5 * (high - low) / std::max(most, 2));
    const double first = std::ceil(low / step - 1e-9);
    std::vector<double> values;
    for (int i = 0; i <= most + 2 && (first + i) * step <= high + step * 1e-9; ++i) {
        values.push_back((first + i) * step);
    }
    return values;
}

std::vector<double> logarithmic_ticks(double low_power, double high_power, int most) {
    const double decades = high_power - low_power;
    if (!(decades >= 1.0)) {
        return ticks(std::pow(10.0, low_power), std::pow(10.0, high_power), most * 2 / 3);
    }
    const int stride = static_cast<int>(std::ceil(decades / std::max(most, 2)));
    const bool has_room = decades < std::max(most / 3.0, 1.5);
    std::vector<double> values;
    for (int power = stride * static_cast<int>(std::floor(low_power / stride)); power <= high_power; power += stride) {
        for (const double leading : {1.0, 2.0, 5.0}) {
            const double value = leading * std::pow(10.0, power);
            const double place = power + std::log10(leading);
            if ((leading == 1.0 || has_room) && std::isnormal(value) && place >= low_power && place <= high_power) {
                values.push_back(value);
            }
        }
    }
    return values;
}

}  // namespace spile
