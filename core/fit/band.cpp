#include "fit/band.h"

#include <algorithm>
#include <limits>
#include <optional>

#include "spline/de_casteljau.h"

namespace spile {
namespace {

constexpr int deepest_split = 30;
constexpr double relative_precision = 2e-4;

}  // namespace

// Branch and bound along the curve. Control points bound each piece from above and its ends give values that
// are reached; a piece is split until the two agree, or until it is clear of the limit.
class Band::Walk {
public:
    Walk(const Band& band, const MatchedCurve& curve, std::optional<double> limit, double floor)
        : band_(band),
          target_(*band.target_),
          curve_(curve),
          order_(static_cast<int>(curve.pieces.front().points.size())),
          limit_(limit),
          reached_{floor, 0.0},
          bounds_{floor, 0.0},
          stack_((deepest_split + 3) * order_),
          hull_(order_) {}

    // With `survey`, only samples the parts' middles, which gives the real pass values to prune with.
    void run(bool survey) {
        std::size_t piece = 0;
        for (part_ = 0; part_ + 1 < static_cast<int>(curve_.cuts.size()); ++part_) {
            const double from = curve_.cuts[part_];
            const double to = curve_.cuts[part_ + 1];
            begin_part();
            while (piece + 1 < curve_.pieces.size() && curve_.pieces[piece].end <= from) {
                ++piece;
            }
            for (std::size_t k = piece; k < curve_.pieces.size() && curve_.pieces[k].start < to && from < to; ++k) {
                const double low = std::max(from, curve_.pieces[k].start);
                const double high = std::min(to, curve_.pieces[k].end);
                load(curve_.pieces[k], low, high);
                if (survey) {
                    subdivide(at_depth(1), at_depth(0), order_ - 1, 1, 0.5);
                    reach(at_depth(0)->point());
                } else {
                    bound(0, 0, low, high);
                }
            }
            end_part(from, to);
        }
    }

    [[nodiscard]] const Bounds& bounds() const { return bounds_; }
    [[nodiscard]] const std::vector<Breach>& breaches() const { return breaches_; }

private:
    Vec4* at_depth(int slot) { return &stack_[slot * order_]; }

    void begin_part() {
        const int count = target_.chord_count();
        chord_ = ((curve_.first_chord + part_) % count + count) % count;
        direction_ = normalized(target_.points()[chord_ + 1] - target_.points()[chord_]);
        farthest_along_ = -std::numeric_limits<double>::infinity();
        backtrack_ = 0.0;
        part_reach_ = 0.0;
    }

    // A curve that runs back by b along a chord can still be paired with it in order, within b / 2 lengthwise.
    void end_part(double from, double to) {
        if (backtrack_ > 0.0) {
            const double in_order = std::hypot(part_reach_, backtrack_ / 2.0);
            bounds_.deviation = std::max(bounds_.deviation, in_order);
            if (limit_ && in_order > *limit_) {
                breaches_.push_back({part_, (from + to) / 2.0});
            }
        }
    }

    void load(const BezierPiece& piece, double low, double high) {
        std::copy(piece.points.begin(), piece.points.end(), at_depth(1));
        subdivide(at_depth(0), at_depth(1), order_ - 1, 1, (high - piece.start) / (piece.end - piece.start));
        if (low > piece.start) {
            subdivide(at_depth(1), at_depth(0), order_ - 1, 1, (low - piece.start) / (high - piece.start));
        }
    }

    [[nodiscard]] double slack(double value) const { return value * (1.0 + relative_precision) + band_.rounding_; }
    [[nodiscard]] double enough() const { return limit_ ? *limit_ : slack(reached_.deviation); }

    [[nodiscard]] double hull_reach(int chord) const {
        double reach = 0.0;
        for (const Vec3& point : hull_) {
            reach = std::max(reach, band_.distance_to_chord(point, chord));
        }
        return reach;
    }

    // Takes note of the deviation at one place, and returns it.
    double reach(const Vec3& point) {
        const double own = band_.distance_to_chord(point, chord_);
        double deviation = own - target_.bulge(chord_);
        if (own > enough()) {
            band_.chords_.search(point, own * own, [&](int other) {
                const double away = band_.distance_to_chord(point, other);
                deviation = away <= own ? std::max(deviation, away - target_.bulge(other)) : deviation;
                return own * own;
            });
        }
        reached_ = {std::max(reached_.deviation, deviation), std::max(reached_.chord_deviation, own)};
        return deviation;
    }

    // An upper bound on the deviation over the hull, whose reach from its own chord is `own`.
    [[nodiscard]] double hull_deviation(double own) const {
        double deviation = own - target_.bulge(chord_);
        if (own <= enough() || deviation > enough()) {
            return own;  // either good enough, or to be split whatever the other chords say
        }
        const Vec3 centre = lerp(hull_.front(), hull_.back(), 0.5);
        double radius = 0.0;
        for (const Vec3& point : hull_) {
            radius = std::max(radius, distance(point, centre));
        }
        const double range = std::min(own + radius, band_.distance_to_chord(centre, chord_) + 2.0 * radius);
        band_.chords_.search(centre, range * range, [&](int other) {
            if (own - target_.bulge(other) > deviation && band_.distance_to_chord(centre, other) <= range) {
                deviation = std::max(deviation, std::min(own, hull_reach(other)) - target_.bulge(other));
            }
            return range * range;
        });
        return deviation;
    }

    // How far the control polygon runs back along the chord. The piece runs back no farther.
    double follow_direction(double& farthest) const {
        double drop = 0.0;
        for (const Vec3& point : hull_) {
            const double along = dot(point - target_.points()[chord_], direction_);
            farthest = std::max(farthest, along);
            drop = std::max(drop, farthest - along);
        }
        return drop;
    }

    // The piece is in stack slot `slot`. False once it has a breach.
    bool bound(int slot, int depth, double from, double to) {
        for (int j = 0; j < order_; ++j) {
            hull_[j] = at_depth(slot)[j].point();
        }
        const bool keeps_order = target_.follow() == Follow::Path;
        const double own = hull_reach(chord_);
        const double deviation = hull_deviation(own);
        double unused = -std::numeric_limits<double>::infinity();
        const bool loose = deviation > enough() || (!limit_ && own > slack(reached_.chord_deviation)) ||
                           (keeps_order && depth < 8 && follow_direction(unused) > 0.01 * enough());
        if (loose && depth < deepest_split) {
            const double middle = (from + to) / 2.0;
            subdivide(at_depth(slot + 1), at_depth(slot), order_ - 1, 1, 0.5);
            if (reach(at_depth(slot)->point()) > limit_.value_or(std::numeric_limits<double>::infinity())) {
                breaches_.push_back({part_, middle});
                return false;
            }
            return bound(slot + 1, depth + 1, from, middle) && bound(slot, depth + 1, middle, to);
        }
        if (limit_ && deviation > *limit_) {
            breaches_.push_back({part_, from});
            return false;
        }
        bounds_ = {std::max(bounds_.deviation, deviation), std::max(bounds_.chord_deviation, own)};
        if (keeps_order) {
            backtrack_ = std::max(backtrack_, follow_direction(farthest_along_));
            part_reach_ = std::max(part_reach_, own);
        }
        return true;
    }

    const Band& band_;
    const Target& target_;
    const MatchedCurve& curve_;
    int order_;
    std::optional<double> limit_;
    Bounds reached_;
    Bounds bounds_;
    std::vector<Breach> breaches_;
    std::vector<Vec4> stack_;
    std::vector<Vec3> hull_;

    int part_ = 0;
    int chord_ = 0;
    Vec3 direction_;
    double farthest_along_ = 0.0;
    double backtrack_ = 0.0;
    double part_reach_ = 0.0;
};

Band::Band(const Target& target) : target_(&target) {
    const Box extent = bounding_box(target.points());
    rounding_ = 1e-12 * extent.diagonal() + 1e-14 * norm(extent.centre());
    if (target.follow() == Follow::Points) {
        std::vector<Box> boxes(target.chord_count());
        for (int chord = 0; chord < target.chord_count(); ++chord) {
            boxes[chord] = bounding_box(std::span(target.points()).subspan(chord, 2));
        }
        chords_ = BoxTree(boxes);
    }
}

Band::Bounds Band::measure(const MatchedCurve& curve, double floor) const {
    Walk walk(*this, curve, std::nullopt, floor);
    walk.run(true);
    walk.run(false);
    return {walk.bounds().deviation + rounding_, walk.bounds().chord_deviation + rounding_};
}

std::vector<Band::Breach> Band::breaches(const MatchedCurve& curve, double tolerance) const {
    Walk walk(*this, curve, tolerance, 0.0);
    walk.run(false);
    return walk.breaches();
}

double Band::room_at(const Vec3& point, int chord, double tolerance) const {
    const double own = distance_to_chord(point, chord);
    double room = tolerance + target_->bulge(chord) - own;
    const auto squared_range = [&] { return (own + 2.0 * std::max(room, 0.0)) * (own + 2.0 * std::max(room, 0.0)); };
    chords_.search(point, squared_range(), [&](int other) {
        // Either the ball fits that chord's band, or all of it is nearer to its own chord.
        const double away = distance_to_chord(point, other);
        room = std::min(room, std::max(tolerance + target_->bulge(other) - std::min(own, away), (away - own) / 2.0));
        return squared_range();
    });
    return room;
}

}  // namespace spile
