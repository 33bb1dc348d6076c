#include "fit/search/draft.h"

#include <algorithm>

namespace spile::search {
namespace {

using Kind = DraftEnd::Kind;

int held_points(const DraftEnd& end, int degree) {
    return end.kind == Kind::Joined ? degree : (end.kind == Kind::Pinned ? 1 : 0);
}

template <class T>
void append(std::vector<T>& to, const std::vector<T>& from, int first, int last) {
    to.insert(to.end(), from.begin() + first, from.begin() + std::max(first, last));
}

// The leg keeps what it has along the tangent, and never vanishes or turns back.
Vec3 aligned(const Vec3& leg, const Vec3& tangent) {
    return tangent * std::max(dot(leg, tangent), 0.2 * norm(leg));
}

}  // namespace

int Draft::first_free_point() const {
    return held_points(front, degree);
}

int Draft::last_free_point() const {
    return loops() ? span_count() : count() - held_points(back, degree);
}

int Draft::first_free_knot() const {
    return front.kind == Kind::Joined ? 2 * degree : degree + 1;
}

int Draft::last_free_knot() const {
    return std::max(first_free_knot(), back.kind == Kind::Joined ? count() - degree + 1 : count());
}

void Draft::close_loop() {
    if (!loops()) {
        return;
    }
    const int spans = span_count();
    for (int j = 0; j < degree; ++j) {
        points[spans + j] = points[j];
        weights[spans + j] = weights[j];
        knots[count() + j + 1] = end() + (knots[degree + j + 1] - start());
        knots[degree - j - 1] = start() - (end() - knots[count() - j - 1]);
    }
}

void Draft::align_ends() {
    if (front.tangent && last_free_point() > 1) {
        points[1] = points[0] + aligned(points[1] - points[0], *front.tangent);
    }
    if (back.tangent && first_free_point() < count() - 1) {
        points[count() - 2] = points.back() - aligned(points.back() - points[count() - 2], *back.tangent);
    }
}

void Draft::wrap_feet() {
    if (!loops()) {
        return;
    }
    const double period = end() - start();
    const auto early = std::lower_bound(feet.begin(), feet.end(), start()) - feet.begin();
    const auto late = feet.end() - std::lower_bound(feet.begin(), feet.end(), end());
    std::for_each(feet.begin(), feet.begin() + early, [&](double& foot) { foot += period; });
    std::for_each(feet.end() - late, feet.end(), [&](double& foot) { foot -= period; });
    const auto size = static_cast<long>(feet.size());
    const long turn = (early + size - late) % size;
    std::rotate(feet.begin(), feet.begin() + turn, feet.end());
    first_point = static_cast<int>((first_point + turn) % size);
    double earliest = start();
    for (double& foot : feet) {
        foot = earliest = std::clamp(foot, earliest, end());
    }
}

Curve Draft::curve() const {
    if (!loops()) {
        return {Knots(degree, knots), points, weights};
    }
    return {Knots::periodic(degree, {knots.begin() + degree, knots.end() - degree}),
            {points.begin(), points.end() - degree},
            {weights.begin(), weights.end() - degree}};
}

Draft window_of(const Draft& draft, int first, int last) {
    const int degree = draft.degree;
    const DraftEnd joined{Kind::Joined};
    Draft window{degree, first == 0 ? draft.front : joined, last == draft.span_count() ? draft.back : joined};
    append(window.knots, draft.knots, first, last + 2 * degree + 1);
    append(window.points, draft.points, first, last + degree);
    append(window.weights, draft.weights, first, last + degree);
    const auto from = std::lower_bound(draft.feet.begin(), draft.feet.end(), window.start());
    const auto to =
        last == draft.span_count() ? draft.feet.end() : std::lower_bound(from, draft.feet.end(), window.end());
    window.first_point = draft.first_point + static_cast<int>(from - draft.feet.begin());
    window.feet.assign(from, to);
    return window;
}

Draft spliced(const Draft& draft, std::span<const Replacement> replacements) {
    if (replacements.size() == 1 && replacements[0].first_span == 0 &&
        replacements[0].last_span == draft.span_count()) {
        return replacements[0].window;
    }
    const int degree = draft.degree;
    Draft result{degree, draft.front, draft.back, {}, {}, {}, draft.first_point, draft.feet};
    int point = 0;
    int knot = 0;
    for (const auto& [first, last, window] : replacements) {
        const int from = window.front.kind == Kind::Joined ? degree : 0;
        const int kept = window.back.kind == Kind::Joined ? degree : 0;
        append(result.points, draft.points, point, first + from);
        append(result.points, window.points, from, window.count() - kept);
        append(result.weights, draft.weights, point, first + from);
        append(result.weights, window.weights, from, window.count() - kept);
        point = last + degree - kept;
        append(result.knots, draft.knots, knot, first + degree);
        append(result.knots, window.knots, degree, window.count());
        knot = last + degree;
        std::copy(window.feet.begin(), window.feet.end(),
                  result.feet.begin() + (window.first_point - draft.first_point));
    }
    append(result.points, draft.points, point, draft.count());
    append(result.weights, draft.weights, point, draft.count());
    append(result.knots, draft.knots, knot, static_cast<int>(draft.knots.size()));
    return result;
}

Draft rotated(const Draft& loop, int span) {
    const int spans = loop.span_count();
    const double period = loop.end() - loop.start();
    const double origin = loop.knots[loop.degree + span];
    Draft result = loop;
    for (int j = 0; j < spans; ++j) {
        const int source = (span + j) % spans;
        result.points[j] = loop.points[source];
        result.weights[j] = loop.weights[source];
        result.knots[loop.degree + j] = loop.knots[loop.degree + source] - origin + (source < span ? period : 0.0);
    }
    result.knots[loop.count()] = period;
    result.close_loop();
    for (double& foot : result.feet) {
        foot -= origin;
    }
    result.wrap_feet();
    return result;
}

}  // namespace spile::search
