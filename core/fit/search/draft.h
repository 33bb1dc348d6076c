#pragma once

#include <optional>
#include <span>
#include <vector>

#include "spline/curve.h"

namespace spile::search {

inline constexpr int highest_degree = 5;

struct DraftEnd {
    enum class Kind {
        Free,    // clamped, and within the tolerance of its point
        Pinned,  // clamped, and exactly on its point
        Joined,  // a window's edge: `degree` control points and the knots round them stay as they are
        Looped,  // periodic: the last `degree` control points repeat the first
    };
    Kind kind = Kind::Free;
    std::optional<Vec3> tangent{};  // a unit vector that a clamped end must travel along

    [[nodiscard]] bool is_clamped() const { return kind == Kind::Free || kind == Kind::Pinned; }
};

// A smooth run of the curve being searched for, or a window cut from one. Unlike a `Curve` it is changed in
// place. Its inner knots are all simple.
struct Draft {
    int degree = 3;
    DraftEnd front{};
    DraftEnd back{};
    std::vector<double> knots{};
    std::vector<Vec3> points{};
    std::vector<double> weights{};

    // The parameters matched to the target's points from `first_point` on: rising, and inside the domain.
    int first_point = 0;
    std::vector<double> feet{};

    [[nodiscard]] int count() const { return static_cast<int>(points.size()); }
    [[nodiscard]] int span_count() const { return count() - degree; }
    [[nodiscard]] double start() const { return knots[degree]; }
    [[nodiscard]] double end() const { return knots[count()]; }
    [[nodiscard]] bool loops() const { return front.kind == DraftEnd::Kind::Looped; }

    // The control points and knots that may move, as [first, last). A loop lists each once.
    [[nodiscard]] int first_free_point() const;
    [[nodiscard]] int last_free_point() const;
    [[nodiscard]] int first_free_knot() const;
    [[nodiscard]] int last_free_knot() const;

    // Copies a loop's first points and knots to where they repeat.
    void close_loop();

    // Turns the legs at the ends along their tangents.
    void align_ends();

    // Brings a loop's feet, which may have slid past the seam, back into the domain.
    void wrap_feet();

    // A loop gives a periodic curve.
    [[nodiscard]] Curve curve() const;
};

// The spans from `first` up to `last`, numbered from 0, with the edges that are not the draft's own joined.
// A loop's window must stay `degree` spans clear of its seam.
[[nodiscard]] Draft window_of(const Draft& draft, int first, int last);

struct Replacement {
    int first_span;
    int last_span;
    Draft window;
};

// The draft with windows put back. They are in order and share no span.
[[nodiscard]] Draft spliced(const Draft& draft, std::span<const Replacement> replacements);

// The same loop with its seam at the start of span `span`.
[[nodiscard]] Draft rotated(const Draft& loop, int span);

}  // namespace spile::search
