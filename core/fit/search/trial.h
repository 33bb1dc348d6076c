#pragma once

#include <vector>

#include "fit/search/guide.h"
#include "fit/search/spans.h"

namespace spile::search {

// A place that the optimiser pulls the curve towards: one of the target's points, or a waypoint between two.
struct Aim {
    Vec3 point;
    double allowance;
    double curvature_limit;
    double parameter;       // of its foot
    double base_parameter;  // the same, when the draft's feet were last settled
    bool anchored = false;  // its foot is a clamped end
};

// A place where the optimiser watches the curvature.
struct Probe {
    int span;
    double fraction;
    double limit = 0.0;
    bool follows_aims = true;  // takes its limit from the aims beside it
};

// A draft being optimised. A few aims to a span stand in for all the points and the band; whatever they fail
// to hold is added to them.
struct Trial {
    Draft draft;
    std::vector<Aim> aims{};  // by rising base parameter
    std::vector<Probe> probes{};

    // The largest residual, where 1 is the limit, and the parameter where it is. Set by the optimiser.
    double error = 0.0;
    double worst_parameter = 0.0;
};

// `holding` holds the tolerance.
[[nodiscard]] Trial start_trial(const Draft& holding, const Guide& guide);

// The same aims on other free knots.
[[nodiscard]] std::optional<Trial> with_free_knots(const Trial& trial, std::span<const double> free_knots);

// Whether the draft holds every point, the band and the curvature limit. If so its feet are settled;
// if not, aims and probes are added where it fails.
[[nodiscard]] bool verify_or_tighten(Trial& trial, const Guide& guide);

}  // namespace spile::search
