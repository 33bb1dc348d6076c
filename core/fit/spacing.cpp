#include "fit/spacing.h"

#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "base/input_error.h"

namespace spile {
namespace {

double step_between(const Vec3& from, const Vec3& to, Spacing spacing) {
    switch (spacing) {
        case Spacing::Chord:
            return distance(from, to);
        case Spacing::Centripetal:
            return std::sqrt(distance(from, to));
        case Spacing::X:
            return std::abs(to.x - from.x);
        case Spacing::Uniform:
            break;
    }
    return 1.0;
}

// Turns {0, step, step, ...} into parameters from 0 to 1.
std::vector<double> accumulated(std::vector<double> steps, Spacing spacing, const char* things) {
    std::partial_sum(steps.begin(), steps.end(), steps.begin());
    const double total = steps.back();
    if (!std::isfinite(total)) {
        throw InputError("a point is not finite, or is too far from the others", "Correct its coordinates");
    }
    for (std::size_t i = 1; i < steps.size(); ++i) {
        steps[i] /= total;
        if (!(steps[i] > steps[i - 1])) {
            const bool by_x = spacing == Spacing::X;
            throw InputError(fmt::format("{} {} and {} {}", things, i, i + 1, by_x ? "have the same x" : "coincide"),
                             by_x ? "Use chord parameters" : "Remove one, or use uniform parameters");
        }
    }
    return steps;
}

}  // namespace

std::vector<double> spaced_parameters(std::span<const Vec3> points, Spacing spacing, bool closed) {
    if (points.size() < 2) {
        throw InputError(fmt::format("a curve needs at least 2 points; there are {}", points.size()), "Add points");
    }
    std::vector<double> steps(points.size() + (closed ? 1 : 0), 0.0);
    for (std::size_t i = 1; i < steps.size(); ++i) {
        steps[i] = step_between(points[i - 1], points[i < points.size() ? i : 0], spacing);
    }
    return accumulated(std::move(steps), spacing, "points");
}

void check_grid(std::size_t point_count, int v_count) {
    if (v_count < 2 || point_count % v_count != 0 || point_count / v_count < 2) {
        throw InputError(fmt::format("{} points do not make a grid with rows of {}", point_count, v_count),
                         "Give at least 2 whole rows of at least 2 points");
    }
}

std::vector<double> grid_parameters(std::span<const Vec3> points, int v_count, Direction along, Spacing spacing,
                                    bool closed) {
    check_grid(points.size(), v_count);
    const int u_count = static_cast<int>(points.size() / v_count);
    const bool along_u = along == Direction::U;
    const int count = along_u ? u_count : v_count;
    std::vector<double> steps(count + (closed ? 1 : 0), 0.0);

    // Summing the steps weights each line by its length, and reads the points in the order of memory.
    for (int i = along_u ? 1 : 0; i < (along_u ? static_cast<int>(steps.size()) : u_count); ++i) {
        const Vec3* const row = &points[static_cast<std::size_t>(i % u_count) * v_count];
        if (along_u) {
            const Vec3* const before = &points[static_cast<std::size_t>(i - 1) * v_count];
            for (int j = 0; j < v_count; ++j) {
                steps[i] += step_between(before[j], row[j], spacing);
            }
        } else {
            for (int j = 1; j < static_cast<int>(steps.size()); ++j) {
                steps[j] += step_between(row[j - 1], row[j < v_count ? j : 0], spacing);
            }
        }
    }
    return accumulated(std::move(steps), spacing, along_u ? "rows" : "columns");
}

}  // namespace spile
