#pragma once

#include <span>
#include <vector>

#include "base/box_tree.h"
#include "fit/target.h"
#include "spline/bezier.h"

namespace spile {

// Consecutive parts of a curve, each answering to one chord: the part from cuts[k] to cuts[k + 1] to chord
// first_chord + k, counted round a closed target.
struct MatchedCurve {
    std::span<const BezierPiece> pieces;
    std::span<const double> cuts;
    int first_chord = 0;
};

// Bounds a curve between a target's points. A place on the curve must be within tolerance + bulge of its own
// chord, and of every chord that is nearer to it, so that one chord's bulge is never spent beside another.
class Band {
public:
    // `target` must outlive the band.
    explicit Band(const Target& target);

    struct Bounds {
        double deviation = 0.0;  // beyond the bulge
        double chord_deviation = 0.0;
    };

    // Upper bounds, each within about 0.02% of the truth. The deviation is at least `floor`.
    [[nodiscard]] Bounds measure(const MatchedCurve& curve, double floor) const;

    struct Breach {
        int part;  // the k above
        double parameter;
    };

    // Places where the deviation is not proved to be within `tolerance`: one for each piece of each failing part.
    [[nodiscard]] std::vector<Breach> breaches(const MatchedCurve& curve, double tolerance) const;

    // The radius of a ball round `point` in which all is within `tolerance`, for a place that answers to `chord`.
    [[nodiscard]] double room_at(const Vec3& point, int chord, double tolerance) const;

private:
    class Walk;

    [[nodiscard]] double distance_to_chord(const Vec3& point, int chord) const {
        return distance_to_segment(point, target_->points()[chord], target_->points()[chord + 1]);
    }

    const Target* target_;
    BoxTree chords_;  // empty when no chord bulges
    double rounding_;
};

}  // namespace spile
