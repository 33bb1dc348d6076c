#include <cmath>
#include <iostream>

#include "fit/fit_curve.h"

int main() {
    std::vector<spile::Vec3> points;
    for (int i = 0; i <= 100; ++i) {
        points.push_back({10 * std::cos(0.02 * i), 10 * std::sin(0.02 * i), 0.0});
    }
    const spile::FitResult fit = spile::fit_curve(spile::Target(points), {.tolerance = 0.01});
    const double radius = norm(fit.curve.point_at((fit.curve.start() + fit.curve.end()) / 2));
    std::cout << fit.curve.count() << " control points, radius " << radius << "\n";
    return fit.within_tolerance && std::abs(radius - 10) <= 0.01 ? 0 : 1;
}
