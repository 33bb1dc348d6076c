#pragma once

#include <span>
#include <vector>

#include "fit/target.h"
#include "spline/curve.h"

namespace spile {

// The proof of how well a curve follows a target. Lengths are in mm, and each maximum is an upper bound.
struct Certificate {
    // The least tolerance shown to hold: the larger of every point's distance and every excess over the band.
    double max_deviation = 0.0;
    double max_chord_deviation = 0.0;  // how far the curve leaves the chords, bulge included
    double mean_deviation = 0.0;       // over the points
    int worst_point = 0;               // the point with the largest distance

    // For each of the target's points, the curve parameter matched to it and the distance there. The parameters
    // never fall, except that on a closed curve they pass its seam once.
    std::vector<double> parameters{};
    std::vector<double> distances{};

    friend bool operator==(const Certificate&, const Certificate&) = default;
};

// Matches the points to the curve in order, then bounds the curve between them by subdividing Bézier pieces.
// `hints`, one parameter for each point, only make the matching faster and tighter: any hints give a true bound.
[[nodiscard]] Certificate certify(const Curve& curve, const Target& target, std::span<const double> hints = {});

// A curve with the points that it answers to.
struct FittedCurve {
    Curve curve;
    Target target;
    double tolerance;
    Certificate certificate;

    [[nodiscard]] bool holds() const { return certificate.max_deviation <= tolerance; }
};

}  // namespace spile
