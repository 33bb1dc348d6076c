#include "spline/t_mesh.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "base/input_error.h"

namespace spile {

double LocalKnots::blossom(double t, const double* arguments) const {
    const int degree = static_cast<int>(values.size()) - 2;
    std::array<double, Knots::max_degree + 1> pieces;
    for (int i = 0; i <= degree; ++i) {
        pieces[i] = values[i] <= t && t < values[i + 1] ? 1.0 : 0.0;
    }
    for (int level = 1; level <= degree; ++level) {
        const double x = arguments[level - 1];
        for (int i = 0; i + level <= degree; ++i) {
            const double end = values[i + level + 1];
            pieces[i] = (pieces[i] == 0.0 ? 0.0 : pieces[i] * (x - values[i]) / (values[i + level] - values[i])) +
                        (pieces[i + 1] == 0.0 ? 0.0 : pieces[i + 1] * (end - x) / (end - values[i + 1]));
        }
    }
    return pieces[0];
}

TMesh::TMesh(Knots u, Knots v, std::string_view halvings)
    : base_{std::move(u), std::move(v)}, breaks_{base_[0].breaks(), base_[1].breaks()} {
    for (int axis = 0; axis < 2; ++axis) {
        const auto is_broken = [&](double knot) { return base_[axis].multiplicity(knot) > degree(); };
        if (!base_[axis].is_clamped() || base_[axis].degree() != degree() || degree() < 2 || degree() > 5 ||
            std::any_of(breaks_[axis].begin() + 1, breaks_[axis].end() - 1, is_broken)) {
            throw InputError("a T-spline needs clamped, unbroken knots, of one degree from 2 to 5",
                             "Rebuild the surface, or lower its degree");
        }
    }
    for (std::int64_t x = 0; x < extent(0); x += unit) {
        for (std::int64_t y = 0; y < extent(1); y += unit) {
            nodes_.push_back({{x, y}, {x + unit, y + unit}});
        }
    }
    std::size_t read = 0;
    const std::function<void(int)> replay = [&](int node) {
        if (read < halvings.size() && halvings[read++] == '1' && nodes_[node].level < deepest_level) {
            halve(node);
            replay(nodes_[node].first_child);
            replay(nodes_[node].first_child + 1);
        }
    };
    for (int node = 0, count = static_cast<int>(nodes_.size()); node < count; ++node) {
        replay(node);
    }
    if (!halvings.empty() && halvings != this->halvings()) {
        throw InputError("the T-mesh is not one that refining gives", "Restore it from an earlier copy");
    }
    derive();
}

int TMesh::cell_at(double u, double v) const {
    const std::array parameters{u, v};
    Place place{};
    for (int axis = 0; axis < 2; ++axis) {
        const std::vector<double>& breaks = breaks_[axis];
        place[axis] = (std::upper_bound(breaks.begin() + 1, breaks.end() - 1, parameters[axis]) - breaks.begin() - 1);
    }
    const Node* node = &nodes_[place[0] * (extent(1) / unit) + place[1]];
    while (node->first_child >= 0) {
        const int axis = node->level % 2;
        const Node* first = &nodes_[node->first_child];
        node = parameters[axis] < value_at(axis, first->high[axis]) ? first : first + 1;
    }
    return node->cell;
}

TMesh TMesh::refined(std::span<const int> cells, int times) const {
    TMesh finer = *this;
    const std::function<void(int, int)> halve_down = [&](int node, int left) {
        if (left > 0 && finer.nodes_[node].level < deepest_level) {
            finer.halve(node);
            halve_down(finer.nodes_[node].first_child, left - 1);
            halve_down(finer.nodes_[node].first_child + 1, left - 1);
        }
    };
    for (const int cell : cells) {
        halve_down(leaves_.at(cell), times);
    }
    finer.derive();
    return finer;
}

std::string TMesh::halvings() const {
    std::string text;
    const std::function<void(const Node&)> append = [&](const Node& node) {
        text += node.first_child >= 0 ? '1' : '0';
        if (node.first_child >= 0) {
            append(nodes_[node.first_child]);
            append(nodes_[node.first_child + 1]);
        }
    };
    std::for_each(nodes_.begin(), nodes_.begin() + extent(0) / unit * (extent(1) / unit), append);
    return text;
}

double TMesh::value_at(int axis, std::int64_t place) const {
    const double* const span = &breaks_[axis][place / unit];
    return place % unit == 0 ? span[0] : std::lerp(span[0], span[1], static_cast<double>(place % unit) / unit);
}

int TMesh::repeats_at(int axis, std::int64_t place) const {
    return place % unit == 0 ? base_[axis].multiplicity(value_at(axis, place)) : 1;
}

const TMesh::Node& TMesh::leaf_at(const Place& place) const {
    const Node* node = &nodes_[place[0] / unit * (extent(1) / unit) + place[1] / unit];
    while (node->first_child >= 0) {
        const Node* first = &nodes_[node->first_child];
        node = place[node->level % 2] < first->high[node->level % 2] ? first : first + 1;
    }
    return *node;
}

// Those that share some area with the box, depth first.
std::vector<int> TMesh::leaves_in(const Place& low, const Place& high) const {
    std::vector<int> leaves;
    std::vector<int> pending;
    for (std::int64_t i = std::max<std::int64_t>(low[0], 0) / unit; i * unit < std::min(high[0], extent(0)); ++i) {
        for (std::int64_t j = std::max<std::int64_t>(low[1], 0) / unit; j * unit < std::min(high[1], extent(1)); ++j) {
            for (pending = {static_cast<int>(i * (extent(1) / unit) + j)}; !pending.empty();) {
                const int index = pending.back();
                const Node& node = nodes_[index];
                pending.pop_back();
                if (node.low[0] >= high[0] || node.high[0] <= low[0] || node.low[1] >= high[1] ||
                    node.high[1] <= low[1]) {
                    continue;
                }
                if (node.first_child < 0) {
                    leaves.push_back(index);
                } else {
                    pending.insert(pending.end(), {node.first_child + 1, node.first_child});
                }
            }
        }
    }
    return leaves;
}

void TMesh::halve(int node) {
    if (nodes_[node].first_child >= 0) {
        return;
    }
    const Node whole = nodes_[node];
    const int axis = whole.level % 2;
    Place low{};
    Place high{};
    for (int way = 0; way < 2; ++way) {
        // The paper's (p, q)-patch, in half cells from the middle.
        const int halves = 2 * (way == axis ? degree() / 2 : (degree() + 1) / 2) + 1;
        const std::int64_t reach = (whole.high[way] - whole.low[way]) / 2 * halves;
        low[way] = (whole.low[way] + whole.high[way]) / 2 - reach;
        high[way] = (whole.low[way] + whole.high[way]) / 2 + reach;
    }
    for (bool has_coarser = true; has_coarser;) {
        has_coarser = false;
        for (const int neighbour : leaves_in(low, high)) {
            if (nodes_[neighbour].level < whole.level) {
                halve(neighbour);
                has_coarser = true;
            }
        }
    }
    Node first{whole.low, whole.high, whole.level + 1};
    Node second = first;
    first.high[axis] = second.low[axis] = (whole.low[axis] + whole.high[axis]) / 2;
    nodes_[node].first_child = static_cast<int>(nodes_.size());
    nodes_.insert(nodes_.end(), {first, second});
}

// The next line along `axis` that touches the point `across`, or that spans all of the interval `across`.
std::int64_t TMesh::next_line(int axis, std::int64_t from, int step, const Place& across) const {
    const auto leaf = [&](std::int64_t along, std::int64_t side) -> const Node& {
        side = std::clamp<std::int64_t>(side, 0, extent(1 - axis) - 1);
        return leaf_at(axis == 0 ? Place{along, side} : Place{side, along});
    };
    const auto far_edge = [&](const Node& node) { return step > 0 ? node.high[axis] : node.low[axis]; };
    if (across[0] == across[1]) {
        const std::int64_t first = far_edge(leaf(from + step, across[0] - 1));
        const std::int64_t second = far_edge(leaf(from + step, across[0] + 1));
        return step > 0 ? std::min(first, second) : std::max(first, second);
    }
    for (std::int64_t side = across[0]; side < across[1];) {
        from = far_edge(leaf(from + step, across[0] + 1));
        for (side = across[0]; side < across[1] && far_edge(leaf(from - step, side + 1)) == from;) {
            side = leaf(from - step, side + 1).high[1 - axis];
        }
    }
    return from;
}

// The runs of degree + 2 lines whose middle is `along`. A repeated knot gives several.
std::vector<std::vector<std::int64_t>> TMesh::windows(int axis, const Place& along, const Place& across) const {
    std::vector<std::int64_t> lines(repeats_at(axis, along[0]), along[0]);
    lines.insert(lines.end(), along[1] > along[0] ? repeats_at(axis, along[1]) : 0, along[1]);
    for (int taken = 0; taken < (degree() + 1) / 2; ++taken) {
        if (lines.front() > 0) {
            const std::int64_t line = next_line(axis, lines.front(), -1, across);
            lines.insert(lines.begin(), repeats_at(axis, line), line);
        }
        if (lines.back() < extent(axis)) {
            const std::int64_t line = next_line(axis, lines.back(), 1, across);
            lines.insert(lines.end(), repeats_at(axis, line), line);
        }
    }
    std::vector<std::vector<std::int64_t>> found;
    for (auto first = lines.begin(); lines.end() - first >= degree() + 2; ++first) {
        if (first[(degree() + 1) / 2] == along[0] && first[degree() / 2 + 1] == along[1]) {
            found.emplace_back(first, first + degree() + 2);
        }
    }
    return found;
}

// Each is an interval of u and one of v: the vertices for an odd degree, and the cells for an even one. Between the
// copies of a repeated knot lie cells of no width, which every line that reaches them cuts.
std::vector<std::array<TMesh::Place, 2>> TMesh::anchors() const {
    std::set<std::array<Place, 2>> found;
    for (const int leaf : leaves_) {
        const Node& node = nodes_[leaf];
        if (degree() % 2 == 0) {
            found.insert({Place{node.low[0], node.high[0]}, Place{node.low[1], node.high[1]}});
        }
        for (const std::int64_t x : {node.low[0], node.high[0]}) {
            for (const std::int64_t y : {node.low[1], node.high[1]}) {
                const bool repeats_x = repeats_at(0, x) > 1;
                const bool repeats_y = repeats_at(1, y) > 1;
                if (degree() % 2 == 1 || (repeats_x && repeats_y)) {
                    found.insert({Place{x, x}, Place{y, y}});
                }
                if (degree() % 2 == 0 && repeats_x && y < extent(1)) {
                    found.insert({Place{x, x}, Place{y, next_line(1, y, 1, {x, x})}});
                }
                if (degree() % 2 == 0 && repeats_y && x < extent(0)) {
                    found.insert({Place{x, next_line(0, x, 1, {y, y})}, Place{y, y}});
                }
            }
        }
    }
    return {found.begin(), found.end()};
}

void TMesh::derive() {
    leaves_ = leaves_in({0, 0}, {extent(0), extent(1)});
    cells_.clear();
    for (const int leaf : leaves_) {
        Node& node = nodes_[leaf];
        node.cell = static_cast<int>(cells_.size());
        cells_.push_back({{value_at(0, node.low[0]), value_at(1, node.low[1])},
                          {value_at(0, node.high[0]), value_at(1, node.high[1])},
                          node.level,
                          {}});
    }
    // Sorted by their knots, the blends of a mesh without T-junctions are in the order of a surface's points.
    std::vector<std::array<std::vector<std::int64_t>, 2>> all;
    for (const auto& [along_u, along_v] : anchors()) {
        const std::vector<std::vector<std::int64_t>> of_v = windows(1, along_v, along_u);
        for (const std::vector<std::int64_t>& u : windows(0, along_u, along_v)) {
            for (const std::vector<std::int64_t>& v : of_v) {
                all.push_back({u, v});
            }
        }
    }
    std::sort(all.begin(), all.end());
    blends_.assign(all.size(), {});
    for (int blend = 0; blend < std::ssize(all); ++blend) {
        const auto& [u, v] = all[blend];
        for (int k = 0; k < degree() + 2; ++k) {
            blends_[blend][0].values.push_back(value_at(0, u[k]));
            blends_[blend][1].values.push_back(value_at(1, v[k]));
        }
        for (const int leaf : leaves_in({u.front(), v.front()}, {u.back(), v.back()})) {
            cells_[nodes_[leaf].cell].blends.push_back(blend);
        }
    }
}

}  // namespace spile
