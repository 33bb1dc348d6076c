// For field.py: prints the CPU seconds to interpolate a cubic grid, to fit it from a table's columns, and to evaluate
// a million scattered points; then the largest error at those. The argument is the number of levels.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <random>

#include "field/grid_field.h"

namespace {

using Columns = std::vector<std::vector<double>>;

double truth(double x, double y, double z) {
    return std::sin(x / 9.0) * std::cos(y / 13.0) * std::sin(z / 17.0);
}

template <class Work>
double least_seconds(const Work& work) {
    double least = HUGE_VAL;
    for (int run = 0; run < 5; ++run) {
        const std::clock_t start = std::clock();
        work();
        least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    }
    return least;
}

void measure(long levels) {
    Columns places(3);
    Columns values(1);
    for (long node = 0; node < levels * levels * levels; ++node) {
        for (long k = 2, rest = node; k >= 0; --k, rest /= levels) {
            places[k].push_back(static_cast<double>(rest % levels));
        }
        values[0].push_back(truth(places[0].back(), places[1].back(), places[2].back()));
    }
    const spile::SampleGrid grid = spile::as_grid(places, values).value();
    const double interpolating = least_seconds([&] { (void)spile::interpolate_grid(grid); });
    spile::FieldFit fit;
    const double fitting = least_seconds([&] { fit = spile::fit_field(places, values); });

    std::mt19937 random(levels);
    std::uniform_real_distribution<double> anywhere(0.0, static_cast<double>(levels - 1));
    for (std::vector<double>& column : places) {
        column.resize(1000000);
        std::generate(column.begin(), column.end(), [&] { return anywhere(random); });
    }
    const double evaluating = least_seconds([&] { values = fit.field->evaluate_all(places); });
    double worst = 0.0;
    for (std::size_t i = 0; i < values[0].size(); ++i) {
        worst = std::max(worst, std::abs(values[0][i] - truth(places[0][i], places[1][i], places[2][i])));
    }
    std::printf("%g %g %g %g\n", interpolating, fitting, evaluating, worst);
}

}  // namespace

int main(int count, char** words) {
    try {
        measure(count > 1 ? std::max(2L, std::strtol(words[1], nullptr, 10)) : 100);
    } catch (...) {
        return 1;
    }
}
