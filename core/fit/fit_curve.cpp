#include "fit/fit_curve.h"

#include <algorithm>
#include <atomic>

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include "base/input_error.h"
#include "fit/corners.h"
#include "fit/search/first_fit.h"
#include "fit/search/inspection.h"
#include "fit/search/reduction.h"
#include "fit/search/refit.h"
#include "fit/search/tune.h"
#include "fit/search/whole_curve.h"

namespace spile {
namespace {

using namespace search;
using Kind = DraftEnd::Kind;

void check_options(const Target& target, const FitOptions& options) {
    if (!(options.tolerance > 0.0) || !std::isfinite(options.tolerance)) {
        throw InputError(fmt::format("the tolerance is {}", options.tolerance), "Give one above zero");
    }
    if (options.degree < 1 || options.degree > highest_degree) {
        throw InputError(fmt::format("the degree is {}", options.degree), "Use a degree from 1 to 5");
    }
    const FitConstraints& constraints = options.constraints;
    for (const std::vector<int>& indices : {constraints.pinned, constraints.corners}) {
        for (const int index : indices) {
            if (index < 0 || index > target.chord_count()) {
                throw InputError(fmt::format("there is no point {}", index + 1),
                                 fmt::format("Give one from 1 to {}", target.points().size()));
            }
        }
    }
    for (const std::optional<Vec3>& tangent : {constraints.start_tangent, constraints.end_tangent}) {
        if (tangent && !(norm(*tangent) > 0.0 && std::isfinite(norm(*tangent)))) {
            throw InputError("an end tangent has no direction", "Give a vector that is not zero");
        }
        if (tangent && target.is_closed()) {
            throw InputError("a closed curve has no ends to give tangents to", "Leave out the tangents");
        }
    }
}

std::vector<int> corners_for(const Target& target, const FitOptions& options) {
    std::vector<int> corners =
        options.constraints.find_corners ? find_corners(target, options.tolerance) : std::vector<int>();
    for (const int index : options.constraints.corners) {
        if (target.is_closed() || (index > 0 && index < target.chord_count())) {
            corners.push_back(index % target.chord_count());
        }
    }
    std::sort(corners.begin(), corners.end());
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    return corners;
}

std::vector<Run> runs_between(const Target& target, const std::vector<int>& corners,
                              const FitConstraints& constraints) {
    const int last = target.chord_count();
    if (target.is_closed() && corners.empty()) {
        return {{0, last, {Kind::Looped}, {Kind::Looped}}};
    }
    std::vector<int> ends = corners;
    if (!target.is_closed()) {
        ends.insert(ends.begin(), 0);
    }
    ends.push_back(last + ends.front());
    std::vector<Run> runs;
    for (std::size_t k = 0; k + 1 < ends.size(); ++k) {
        runs.push_back({ends[k], ends[k + 1], {Kind::Pinned}, {Kind::Pinned}});
    }
    const auto open_end = [&](int index, const std::optional<Vec3>& tangent) {
        const bool pinned =
            constraints.pin_ends || std::count(constraints.pinned.begin(), constraints.pinned.end(), index) > 0;
        return DraftEnd{pinned ? Kind::Pinned : Kind::Free,
                        tangent ? std::optional(normalized(*tangent)) : std::nullopt};
    };
    if (!target.is_closed()) {
        runs.front().front = open_end(0, constraints.start_tangent);
        runs.back().back = open_end(last, constraints.end_tangent);
    }
    return runs;
}

// Points that were sampled from a spline at even parameters fit far better at those than by length.
FirstFit best_first_fit(const Guide& guide, const Run& run, int degree, const Progress& progress) {
    const int most_points = 1000 + 40 * (run.last_point - run.first_point);
    FirstFit best = first_fit(guide, run, degree, 1.0, most_points, progress);
    if (best.draft.count() > fewest_points(degree, run.front, run.back) && run.last_point - run.first_point > 1) {
        const int to_beat = static_cast<int>(0.8 * best.draft.count());
        FirstFit even = first_fit(guide, run, degree, 0.0, to_beat, progress);
        if (even.holds && even.draft.count() <= to_beat) {
            best = std::move(even);
        }
    }
    return best;
}

template <class Function>
void for_each_run(std::size_t count, Function&& function) {
    count == 1 ? function(0) : tbb::parallel_for(std::size_t{0}, count, function);
}

FitResult search_with(const Target& target, const FitOptions& options, const std::vector<int>& corners, double share,
                      const Progress& progress) {
    const FitConstraints& constraints = options.constraints;
    Guide guide(target, share * options.tolerance, corners, constraints, (1.0 - share) / 3.0);
    const std::vector<Run> runs = runs_between(target, corners, constraints);
    std::vector<FirstFit> fits(runs.size());
    progress.report(0.0, "Fitting");
    for_each_run(runs.size(),
                 [&](std::size_t k) { fits[k] = best_first_fit(guide, runs[k], options.degree, progress); });
    for (const FirstFit& fit : fits) {
        stat[7] += fit.draft.count();
        for (const Harshness& spike : harsher_than(fit.draft, Spans(fit.draft), guide, 1.0)) {
            guide.allow_curvature(spike.chord, spike.value);
            stat[8]++;
        }
    }

    const bool curved = options.degree > 1;
    const Freedom freedom{guide.is_flat() ? 2 : 3, options.free_weights && curved, options.free_knots && curved};
    std::vector<Draft> drafts(runs.size());
    std::atomic<int> chords_done = 0;
    for_each_run(runs.size(), [&](std::size_t k) {
        drafts[k] = std::move(fits[k].draft);
        if (fits[k].holds) {
            reduce(drafts[k], guide, freedom, options.effort,
                   runs.size() == 1 ? progress.part(0.05, 0.95) : progress.silent());
            polish_all(drafts[k], guide, freedom, options.effort == Effort::Quick ? 4 : 20, progress);
        }
        chords_done += runs[k].last_point - runs[k].first_point;
        progress.report(0.95 * chords_done / target.chord_count(), "Removing control points");
    });
    snap_to_pins(drafts, target, constraints.pinned);
    Assembly whole = assemble(drafts, target);
    Certificate certificate = certify(whole.curve, target, whole.hints);
    const bool holds = certificate.max_deviation <= options.tolerance;
    if (std::getenv("STATS"))
        fmt::print(
            stderr,
            "steps {} evals {} opts {} verifies {} far {} stray {} harsh {} first {} raised {} corners {} holds {}\n",
            stat[0].load(), stat[1].load(), stat[2].load(), stat[3].load(), stat[4].load(), stat[5].load(),
            stat[6].load(), stat[7].load(), stat[8].load(), corners.size(), holds);
    return {std::move(whole.curve), std::move(certificate), holds, corners};
}

}  // namespace

FitResult fit_curve(const Target& target, const FitOptions& options, const Progress& progress) {
    check_options(target, options);
    const std::vector<int> corners = corners_for(target, options);
    // The search stays a little inside the tolerance: the certificate is an upper bound, and snapping to pins
    // moves the curve. Should that not be enough, it goes again farther inside.
    const double first_share = options.constraints.pinned.empty() ? 0.9995 : 0.97;
    FitResult result = search_with(target, options, corners, first_share, progress);
    for (const double share : {0.95, 0.7}) {
        if (!result.within_tolerance) {
            FitResult other = search_with(target, options, corners, share, progress);
            result = other.certificate.max_deviation < result.certificate.max_deviation ? other : result;
        }
    }
    return result;
}

}  // namespace spile
