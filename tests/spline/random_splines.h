#pragma once

#include <random>

#include "spline/surface.h"

namespace spile::test {

// Unbroken rational splines of any degree and knot multiplicity, clamped or periodic.
class RandomSplines {
public:
    explicit RandomSplines(unsigned seed) : random_(seed) {}

    double number(double low, double high) { return std::uniform_real_distribution<double>(low, high)(random_); }
    int integer(int low, int high) { return std::uniform_int_distribution<int>(low, high)(random_); }
    Vec3 point() { return {number(-10, 10), number(-10, 10), number(-10, 10)}; }
    double parameter(const Knots& knots) { return number(knots.start(), knots.end()); }

    Knots knots(int highest_degree, int most_spans) {
        const int degree = integer(1, highest_degree);
        const bool periodic = integer(0, 1) == 1;
        std::vector<double> values(periodic ? integer(1, degree) : degree + 1, number(-2, 2));
        const int spans = integer(periodic ? degree + 1 : 1, std::max(most_spans, degree + 1));
        for (int span = 1; span <= spans; ++span) {
            const int repeats = span < spans ? integer(1, degree) : (periodic ? 1 : degree + 1);
            values.insert(values.end(), span < spans && integer(0, 2) > 0 ? 1 : repeats,
                          values.back() + number(0.1, 2));
        }
        return periodic ? Knots::periodic(degree, values) : Knots(degree, values);
    }

    Curve curve() {
        const Knots along = knots(7, 6);
        return {along, points(along.count()), weights(along.count())};
    }

    Surface surface() {
        const Knots u = knots(3, 2);
        const Knots v = knots(3, 2);
        return {u, v, points(u.count() * v.count()), weights(u.count() * v.count())};
    }

private:
    std::vector<Vec3> points(int count) {
        std::vector<Vec3> all(count);
        for (Vec3& each : all) {
            each = point();
        }
        return all;
    }

    std::vector<double> weights(int count) {
        std::vector<double> all(count);
        for (double& each : all) {
            each = number(0.3, 3);
        }
        return all;
    }

    std::mt19937 random_;
};

}  // namespace spile::test
