#include "spline/knots.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "base/input_error.h"
#include "base/limits.h"

namespace spile {
namespace {

void check_degree(int degree) {
    if (degree < 1 || degree > Knots::max_degree) {
        throw InputError(fmt::format("the degree is {}", degree),
                         fmt::format("Use a degree from 1 to {}", Knots::max_degree));
    }
}

void check_count(int degree, int count) {
    if (count <= degree) {
        throw InputError(
            fmt::format("degree {} needs at least {} control points and {} knots", degree, degree + 1, 2 * degree + 2),
            "Add points or lower the degree");
    }
}

}  // namespace

Knots::Knots(int degree, std::vector<double> values) : degree_(degree), values_(std::move(values)) {
    check_degree(degree);
    if (values_.size() > limits::knots) {
        throw InputError(fmt::format("a spline has more than the limit of {} knots", limits::knots), "Split it");
    }
    check_count(degree, basis_count());
    for (std::size_t i = 0; i < values_.size(); ++i) {
        if (!std::isfinite(values_[i] - values_.front())) {
            throw InputError(fmt::format("knot {} is not a finite number", i + 1), "Correct it");
        }
        if (i > 0 && values_[i] < values_[i - 1]) {
            throw InputError(fmt::format("knot {} is less than the one before", i + 1), "Put the knots in order");
        }
        if (i > static_cast<std::size_t>(degree) && values_[i] == values_[i - degree - 1]) {
            throw InputError(fmt::format("the knot {} repeats more than {} times", values_[i], degree + 1),
                             "Repeat a knot at most degree + 1 times");
        }
    }
    if (!(start() < end())) {
        throw InputError("the knots span no length", "Make the end knot larger than the start knot");
    }
}

Knots Knots::uniform(int degree, int count) {
    check_degree(degree);
    check_count(degree, count);
    std::vector<double> values(count + degree + 1);
    for (int i = 0; i <= count + degree; ++i) {
        values[i] = std::clamp(static_cast<double>(i - degree) / (count - degree), 0.0, 1.0);
    }
    return {degree, std::move(values)};
}

Knots Knots::periodic(int degree, const std::vector<double>& period) {
    check_degree(degree);
    const int count = static_cast<int>(period.size()) - 1;
    if (count < 2) {
        throw InputError("a periodic spline needs at least 2 control points", "Add points");
    }
    std::vector<double> values(count + 2 * degree + 1);
    std::copy(period.begin(), period.end(), values.begin() + degree);
    // Offsets from the seam, so that knots repeated there stay exactly equal.
    for (int j = 1; j <= degree; ++j) {
        values[degree + count + j] = period.back() + (values[degree + j] - period.front());
        values[degree - j] = period.front() - (period.back() - values[degree + count - j]);
    }
    Knots knots(degree, std::move(values));
    knots.periodic_ = true;
    return knots;
}

Knots Knots::uniform_periodic(int degree, int count) {
    std::vector<double> period(std::max(count, 1) + 1);
    for (int i = 1; i <= count; ++i) {
        period[i] = static_cast<double>(i) / count;
    }
    return periodic(degree, period);
}

bool Knots::is_clamped() const {
    return !periodic_ && values_.front() == start() && values_.back() == end();
}

std::vector<double> Knots::period() const {
    return {values_.begin() + degree_, values_.end() - degree_};
}

std::vector<double> Knots::breaks() const {
    std::vector<double> distinct = period();
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    return distinct;
}

int Knots::multiplicity(double t) const {
    const auto [first, last] = std::equal_range(values_.begin(), values_.end(), t);
    return static_cast<int>(last - first);
}

double Knots::into_domain(double t) const {
    if (periodic_ && (t < start() || t > end())) {
        const double length = end() - start();
        t -= length * std::floor((t - start()) / length);
    }
    return std::clamp(t, start(), end());
}

int Knots::span(double t) const {
    const auto first = values_.begin() + degree_;
    const auto last = values_.begin() + basis_count();
    const auto after =
        t < end() ? std::upper_bound(first, last, std::max(t, start())) : std::lower_bound(first, last, end());
    return static_cast<int>(after - values_.begin()) - 1;
}

double Knots::greville(int index) const {
    const auto first = values_.begin() + index + 1;
    const double mean = std::accumulate(first, first + degree_, 0.0) / degree_;
    return into_domain(std::clamp(mean, *first, *(first + degree_ - 1)));
}

}  // namespace spile
