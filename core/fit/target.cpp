#include "fit/target.h"

#include <algorithm>
#include <limits>
#include <numbers>

#include <fmt/core.h>

#include "base/input_error.h"

namespace spile {
namespace {

constexpr double farthest = 1e12;  // mm
constexpr double long_chord_ratio = 5.0;

double median(std::vector<double> values) {
    const auto middle = values.begin() + static_cast<long>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2.0;
}

}  // namespace

Target::Target(std::span<const Vec3> points, Follow follow, bool close) : follow_(follow) {
    for (const Vec3& point : points) {
        if (!(norm(point) <= farthest)) {
            throw InputError(fmt::format("point {} is not finite, or beyond {} mm", given_count() + 1, farthest),
                             "Correct it, or check the units");
        }
        if (points_.empty() || squared_norm(point - points_.back()) > 0.0) {
            points_.push_back(point);
        }
        index_of_given_.push_back(chord_count());
    }
    if (points_.size() < 2) {
        throw InputError(points_.empty() ? "there are no points" : "there is only one distinct point",
                         "A curve needs at least two");
    }
    if (close && points_.back() != points_.front()) {
        points_.push_back(points_.front());
    }
    closed_ = points_.back() == points_.front();
    measure_chords();
}

void Target::measure_chords() {
    const int chords = chord_count();
    std::vector<double> lengths(chords);
    turns_.assign(chords + 1, 0.0);
    for (int i = 0; i < chords; ++i) {
        lengths[i] = length(i);
        if (i > 0 || closed_) {
            turns_[i] = angle_between(points_[i] - points_[i > 0 ? i - 1 : chords - 1], points_[i + 1] - points_[i]);
        }
    }
    turns_[chords] = turns_[0];

    const double long_chord = long_chord_ratio * median(lengths);
    const auto neighbour = [&](int chord) {
        const bool exists = closed_ || (chord >= 0 && chord < chords);
        return exists ? lengths[(chord + chords) % chords] : std::numeric_limits<double>::infinity();
    };
    straight_.resize(chords);
    bulges_.resize(chords);
    for (int i = 0; i < chords; ++i) {
        const double turn = std::max(turns_[i], turns_[i + 1]);
        const double shorter = std::min(neighbour(i - 1), neighbour(i + 1));
        straight_[i] =
            lengths[i] > long_chord && (turn > std::numbers::pi / 6.0 || lengths[i] > long_chord_ratio * shorter);
        bulges_[i] = straight_[i] || follow_ == Follow::Path ? 0.0 : lengths[i] * std::min(turn, 1.0) / 4.0;
    }
}

}  // namespace spile
