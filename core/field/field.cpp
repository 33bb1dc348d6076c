#include "field/field.h"

#include <cmath>

namespace spile {

bool Field::contains(std::span<const double> at) const {
    for (int k = 0; k < variable_count(); ++k) {
        const double slack = 1e-12 * (std::abs(low(k)) + std::abs(high(k)));
        if (!(at[k] >= low(k) - slack && at[k] <= high(k) + slack)) {
            return false;
        }
    }
    return true;
}

}  // namespace spile
