#include "fit/corners.h"

#include <algorithm>

#include "base/units.h"

namespace spile {
namespace {

constexpr double arm_in_tolerances = 20.0;
constexpr double least_turn = to_radians(5.0);
constexpr double sharp_turn = to_radians(30.0);
constexpr double reversal = to_radians(170.0);

// Measures turning between arms that are long beside the tolerance, so that noise barely moves them.
class Turning {
public:
    Turning(const Target& target, double tolerance)
        : target_(target), count_(target.chord_count()), arm_(arm_in_tolerances * tolerance) {}

    // Indices count on round a closed target.
    [[nodiscard]] int wrapped(int index) const {
        return target_.is_closed() ? (index % count_ + count_) % count_ : index;
    }
    [[nodiscard]] const Vec3& point(int index) const { return target_.points()[wrapped(index)]; }

    // The index an arm's length away in direction `step`, or the last there is. Strides grow on dense data.
    [[nodiscard]] int arm_end(int index, int step) const {
        const int room = target_.is_closed() ? std::max(1, count_ / 3) : (step > 0 ? count_ - index : index);
        int reach = std::min(1, room);
        while (reach < room && distance(point(index + step * reach), point(index)) < arm_) {
            reach = std::min(room, reach + 1 + reach / 4);
        }
        return index + step * reach;
    }

    [[nodiscard]] double between(int before, int index, int after) const {
        return angle_between(point(index) - point(before), point(after) - point(index));
    }

    // The turn at an arm's far end, against which a corner must stand out. A straight line has none of its own.
    [[nodiscard]] double beyond(int index, int end) const {
        const int step = end > index ? 1 : -1;
        if (target_.is_straight(wrapped(step > 0 ? index : index - 1))) {
            return 0.0;
        }
        // On sparse points that end may just be an inflection, so the next turn counts unless this one is flat.
        const int next = arm_end(end, step);
        const double turn = between(index, end, next);
        return std::max(turn, std::min(6.0 * turn, between(end, next, arm_end(next, step))));
    }

private:
    const Target& target_;
    int count_;
    double arm_;
};

struct Candidate {
    int index;
    double turn;
    int before;
    int after;
};

bool is_corner(const Target& target, const Turning& turning, const Candidate& at, double tolerance) {
    const double own_turn = target.turn(at.index);
    const int chord_before = turning.wrapped(at.index - 1);
    if (own_turn < 0.6 * at.turn) {
        return false;  // a small fillet, which only looks sharp from afar
    }
    const double arm = std::min(distance(turning.point(at.before), turning.point(at.index)),
                                distance(turning.point(at.after), turning.point(at.index)));
    if (at.turn * arm < 5.0 * tolerance) {
        return false;
    }
    if (own_turn > reversal && at.turn > reversal) {
        return true;
    }
    if (at.turn > sharp_turn && (target.is_straight(chord_before) || target.is_straight(at.index))) {
        return true;
    }
    // An arc through the ends of such chords would leave them by twice the tolerance.
    if (target.follow() == Follow::Path &&
        own_turn * std::min(target.length(chord_before), target.length(at.index)) / 8.0 > 2.0 * tolerance) {
        return true;
    }
    const double around = std::max(turning.beyond(at.index, at.before), turning.beyond(at.index, at.after));
    return at.turn > least_turn && at.turn > (at.turn > sharp_turn ? 5.0 : 10.0) * around;
}

}  // namespace

std::vector<int> find_corners(const Target& target, double tolerance) {
    const Turning turning(target, tolerance);
    std::vector<Candidate> found;
    for (int index = target.is_closed() ? 0 : 1; index < target.chord_count(); ++index) {
        if (target.turn(index) < (target.follow() == Follow::Path ? 1e-4 : 0.6 * least_turn)) {
            continue;
        }
        const int before = turning.arm_end(index, -1);
        const int after = turning.arm_end(index, 1);
        const Candidate candidate{index, turning.between(before, index, after), before, after};
        if (is_corner(target, turning, candidate, tolerance)) {
            found.push_back(candidate);
        }
    }

    // Noise spreads one corner over several points: of those inside each other's arms, the sharpest stays.
    const auto overlap = [&](const Candidate& first, const Candidate& second, int laps) {
        const int shift = laps * target.chord_count();
        return second.index + shift < first.after && second.before + shift < first.index;
    };
    std::vector<Candidate> kept;
    for (const Candidate& candidate : found) {
        if (kept.empty() || !overlap(kept.back(), candidate, 0)) {
            kept.push_back(candidate);
        } else if (candidate.turn > kept.back().turn) {
            kept.back() = candidate;
        }
    }
    if (target.is_closed() && kept.size() > 1 && overlap(kept.back(), kept.front(), 1)) {
        kept.erase(kept.back().turn > kept.front().turn ? kept.begin() : kept.end() - 1);
    }
    std::vector<int> corners;
    corners.reserve(kept.size());
    for (const Candidate& candidate : kept) {
        corners.push_back(candidate.index);
    }
    return corners;
}

}  // namespace spile
