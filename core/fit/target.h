#pragma once

#include <span>
#include <vector>

#include "base/vec.h"

namespace spile {

// What a tolerance T means (docs/tolerance.md).
enum class Follow {
    Points,  // samples of a smooth shape: between two of them the curve may bulge as their turning suggests
    Path,    // the polyline is the shape: each is within T of the other everywhere
};

// The ordered points that a curve or program must follow, with the band round each chord.
class Target {
public:
    // Drops each point that repeats the one before. The target is closed if the last point repeats the first,
    // or with `close`. Throws `InputError` unless two distinct, finite points remain.
    explicit Target(std::span<const Vec3> points, Follow follow = Follow::Points, bool close = false);

    // When closed, the last repeats the first. Chord i joins points i and i + 1.
    [[nodiscard]] const std::vector<Vec3>& points() const { return points_; }
    [[nodiscard]] int chord_count() const { return static_cast<int>(points_.size()) - 1; }
    [[nodiscard]] Follow follow() const { return follow_; }
    [[nodiscard]] bool is_closed() const { return closed_; }

    // Where the point given as number `index`, from 0, is in `points()`.
    [[nodiscard]] int index_of_given(int index) const { return index_of_given_.at(index); }
    [[nodiscard]] int given_count() const { return static_cast<int>(index_of_given_.size()); }

    // The angle between the chords at a point, in radians; 0 at an open end.
    [[nodiscard]] double turn(int point) const { return turns_[point]; }
    [[nodiscard]] double length(int chord) const { return distance(points_[chord], points_[chord + 1]); }

    // Whether a chord is so long that it stands for a straight line.
    [[nodiscard]] bool is_straight(int chord) const { return straight_[chord]; }

    // How much farther than the tolerance a curve may leave this chord.
    [[nodiscard]] double bulge(int chord) const { return bulges_[chord]; }

    friend bool operator==(const Target&, const Target&) = default;

private:
    void measure_chords();

    std::vector<Vec3> points_;
    std::vector<int> index_of_given_;
    Follow follow_;
    bool closed_ = false;
    std::vector<double> turns_;
    std::vector<bool> straight_;
    std::vector<double> bulges_;
};

}  // namespace spile
