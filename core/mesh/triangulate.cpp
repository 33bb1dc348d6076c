#include "mesh/triangulate.h"

#include <algorithm>
#include <cstdint>
#include <deque>
#include <numbers>
#include <numeric>
#include <set>
#include <unordered_map>

#include <fmt/core.h>

#include "base/box_tree.h"
#include "base/input_error.h"

namespace spile {
namespace {

using Triangle = std::array<int, 3>;
__extension__ using Wide = __int128;

// The vertices of all the loops. Decisions are made on a grid of 2^-50 of their size, where they are exact
// and so never contradict each other.
class Vertices {
public:
    explicit Vertices(std::span<const Loop> loops) {
        for (std::size_t loop = 0; loop < loops.size(); ++loop) {
            const int first = size();
            const int count = static_cast<int>(loops[loop].size());
            if (count < 3) {
                throw InputError(fmt::format("outline {} encloses no area", loop + 1), "Leave it out");
            }
            for (int k = 0; k < count; ++k) {
                points.push_back({loops[loop][k].x, loops[loop][k].y});
                previous.push_back(first + (k + count - 1) % count);
                next.push_back(first + (k + 1) % count);
                loop_of.push_back(static_cast<int>(loop));
            }
        }
        const Box box = bounding_box(points);
        const double scale = box.diagonal() > 0.0 ? std::ldexp(1.0, 50 - std::ilogb(box.diagonal())) : 0.0;
        for (const Vec3& point : points) {
            grid_.push_back({std::llround((point.x - box.low.x) * scale), std::llround((point.y - box.low.y) * scale)});
        }
    }

    [[nodiscard]] int size() const { return static_cast<int>(points.size()); }
    [[nodiscard]] bool before(int a, int b) const { return grid_[a] < grid_[b]; }

    // 1 if c is to the left of the line from a to b, -1 if to the right, 0 if on it.
    [[nodiscard]] int side(int a, int b, int c) const {
        const Wide area = static_cast<Wide>(grid_[b][0] - grid_[a][0]) * (grid_[c][1] - grid_[a][1]) -
                          static_cast<Wide>(grid_[b][1] - grid_[a][1]) * (grid_[c][0] - grid_[a][0]);
        return area > 0 ? 1 : (area < 0 ? -1 : 0);
    }

    [[nodiscard]] bool lies_on_edge(int vertex, int edge) const {
        const int end = next[edge];
        return vertex != edge && vertex != end && side(edge, end, vertex) == 0 &&
               !(before(vertex, edge) && before(vertex, end)) && !(before(edge, vertex) && before(end, vertex));
    }

    std::vector<Vec3> points;
    std::vector<int> previous;
    std::vector<int> next;  // edge k runs from vertex k to this one
    std::vector<int> loop_of;

private:
    std::vector<std::array<long long, 2>> grid_;
};

// Calls `report` with the two loops, the lower first, wherever edges cross or touch.
template <class Report>
void find_crossings(const Vertices& v, Report&& report) {
    std::vector<Box> boxes(v.size());
    for (int edge = 0; edge < v.size(); ++edge) {
        boxes[edge].add(v.points[edge]);
        boxes[edge].add(v.points[v.next[edge]]);
    }
    const BoxTree tree(boxes);
    for (int a = 0; a < v.size(); ++a) {
        const double squared_reach = std::pow(0.51 * boxes[a].diagonal(), 2);
        tree.search(boxes[a].centre(), squared_reach, [&](int b) {
            const bool cross = v.side(a, v.next[a], b) * v.side(a, v.next[a], v.next[b]) < 0 &&
                               v.side(b, v.next[b], a) * v.side(b, v.next[b], v.next[a]) < 0;
            if (cross || v.lies_on_edge(b, a)) {
                report(std::min(v.loop_of[a], v.loop_of[b]), std::max(v.loop_of[a], v.loop_of[b]));
            }
            return squared_reach;
        });
    }
}

void check_simple(const Vertices& v) {
    find_crossings(v, [](int first, int second) {
        throw InputError(first == second ? fmt::format("outline {} crosses or touches itself", first + 1)
                                         : fmt::format("outlines {} and {} cross or touch", first + 1, second + 1),
                         "Move them apart, or use a finer tolerance if they only come close");
    });
}

// Sweeps from left to right. Each stretch of the inside that the sweep line crosses is a front.
class Sweep {
public:
    explicit Sweep(const Vertices& vertices) : v_(vertices) {}

    std::vector<Triangle> run() {
        std::vector<int> order(v_.size());
        std::iota(order.begin(), order.end(), 0);
        std::sort(order.begin(), order.end(), [&](int a, int b) { return v_.before(a, b); });
        for (const int vertex : order) {
            if (v_.before(vertex, v_.previous[vertex]) && v_.before(vertex, v_.next[vertex])) {
                open(vertex);
            } else {
                advance(vertex);
            }
        }
        return std::move(triangles_);
    }

private:
    // `chain` bounds the triangles made so far, from the lower edge's left end to the upper edge's.
    struct Front {
        std::deque<int> chain;
        int lower_end;
        int upper_end;
    };

    void add_below(Front& front, int vertex) {
        std::deque<int>& chain = front.chain;
        while (chain.size() > 1 && v_.side(chain[0], vertex, chain[1]) > 0) {
            triangles_.push_back({chain[0], vertex, chain[1]});
            chain.pop_front();
        }
        chain.push_front(vertex);
    }

    void add_above(Front& front, int vertex) {
        std::deque<int>& chain = front.chain;
        while (chain.size() > 1 && v_.side(chain.rbegin()[1], vertex, chain.back()) > 0) {
            triangles_.push_back({chain.rbegin()[1], vertex, chain.back()});
            chain.pop_back();
        }
        chain.push_back(vertex);
    }

    // Both edges go on to the right: a new front starts, or one is split.
    void open(int vertex) {
        int lower = v_.previous[vertex];
        int upper = v_.next[vertex];
        if (v_.side(vertex, lower, upper) < 0) {
            std::swap(lower, upper);
        }
        const auto around = std::find_if(fronts_.begin(), fronts_.end(), [&](const Front& front) {
            return v_.side(front.chain.front(), front.lower_end, vertex) > 0 &&
                   v_.side(front.chain.back(), front.upper_end, vertex) < 0;
        });
        if (around == fronts_.end()) {
            fronts_.push_back({{vertex}, lower, upper});
            return;
        }
        std::deque<int>& chain = around->chain;
        const auto latest = std::max_element(chain.begin(), chain.end(), [&](int a, int b) { return v_.before(a, b); });
        Front above{{latest, chain.end()}, upper, around->upper_end};
        chain.erase(latest + 1, chain.end());
        around->upper_end = lower;
        add_above(*around, vertex);
        add_below(above, vertex);
        fronts_.push_back(std::move(above));
    }

    // An edge ends here: its front goes on, or closes, or merges with another.
    void advance(int vertex) {
        const auto above = std::find_if(fronts_.begin(), fronts_.end(), [&](auto& f) { return f.lower_end == vertex; });
        const auto below = std::find_if(fronts_.begin(), fronts_.end(), [&](auto& f) { return f.upper_end == vertex; });
        const int onward = v_.before(vertex, v_.next[vertex]) ? v_.next[vertex] : v_.previous[vertex];
        if (above != fronts_.end()) {
            add_below(*above, vertex);
            above->lower_end = onward;
        }
        if (below != fronts_.end() && below != above) {
            add_above(*below, vertex);
            below->upper_end = onward;
        }
        if (above != fronts_.end() && below != fronts_.end()) {
            if (below != above) {
                below->chain.insert(below->chain.end(), above->chain.begin() + 1, above->chain.end());
                below->upper_end = above->upper_end;
            }
            fronts_.erase(above);
        }
    }

    const Vertices& v_;
    std::vector<Front> fronts_;
    std::vector<Triangle> triangles_;
};

// Lawson's flips, which remove the slivers that would collapse in a file of single precision.
void make_delaunay(const Vertices& v, std::vector<Triangle>& triangles) {
    const auto key = [](int from, int to) {
        return static_cast<std::uint64_t>(from) << 32 | static_cast<unsigned>(to);
    };
    std::unordered_map<std::uint64_t, int> owners;
    std::vector<std::array<int, 2>> pending;
    const auto place = [&](int index, const Triangle& triangle) {
        triangles[index] = triangle;
        for (int k = 0; k < 3; ++k) {
            owners[key(triangle[k], triangle[(k + 1) % 3])] = index;
            pending.push_back({triangle[k], triangle[(k + 1) % 3]});
        }
    };
    for (int index = 0; index < std::ssize(triangles); ++index) {
        place(index, triangles[index]);
    }
    const auto apex = [&](int index, int a, int b) {
        return triangles[index][0] + triangles[index][1] + triangles[index][2] - a - b;
    };
    const auto angle = [&](int at, int a, int b) {
        return angle_between(v.points[a] - v.points[at], v.points[b] - v.points[at]);
    };
    while (!pending.empty()) {
        const auto [a, b] = pending.back();
        pending.pop_back();
        if (!owners.contains(key(a, b)) || !owners.contains(key(b, a))) {
            continue;
        }
        const int left = owners[key(a, b)];
        const int right = owners[key(b, a)];
        const int c = apex(left, a, b);
        const int d = apex(right, a, b);
        if (angle(c, a, b) + angle(d, a, b) > std::numbers::pi + 1e-6 && v.side(c, a, d) > 0 && v.side(d, b, c) > 0) {
            owners.erase(key(a, b));
            owners.erase(key(b, a));
            place(left, {c, a, d});
            place(right, {d, b, c});
        }
    }
}

}  // namespace

std::vector<Triangle> triangulate(std::span<const Loop> loops) {
    const Vertices vertices(loops);
    check_simple(vertices);
    std::vector<Triangle> triangles = Sweep(vertices).run();
    make_delaunay(vertices, triangles);
    return triangles;
}

void check_simple(std::span<const Loop> loops) {
    check_simple(Vertices(loops));
}

std::vector<int> crossing_loops(std::span<const Loop> loops) {
    std::set<int> found;
    find_crossings(Vertices(loops), [&](int first, int second) { found.insert({first, second}); });
    return {found.begin(), found.end()};
}

std::vector<std::vector<int>> enclosing_loops(std::span<const Loop> loops) {
    std::vector<Box> boxes(loops.size());
    std::transform(loops.begin(), loops.end(), boxes.begin(), bounding_box);
    const BoxTree tree(boxes);
    std::vector<std::vector<int>> around(loops.size());
    for (int k = 0; k < std::ssize(loops); ++k) {
        tree.search(loops[k][0], 0.0, [&](int other) {
            if (other != k && encloses(loops[other], loops[k][0])) {
                around[k].push_back(other);
            }
            return 0.0;
        });
    }
    return around;
}

bool encloses(const Loop& loop, const Vec3& point) {
    bool inside = false;
    for (std::size_t k = 0; k < loop.size(); ++k) {
        const Vec3& a = loop[k];
        const Vec3& b = loop[(k + 1) % loop.size()];
        if ((a.y > point.y) != (b.y > point.y) && point.x < std::lerp(a.x, b.x, (point.y - a.y) / (b.y - a.y))) {
            inside = !inside;
        }
    }
    return inside;
}

double signed_area(const Loop& loop) {
    double twice = 0.0;
    for (std::size_t k = 2; k < loop.size(); ++k) {
        twice += cross(loop[k - 1] - loop[0], loop[k] - loop[0]).z;
    }
    return twice / 2.0;
}

}  // namespace spile
