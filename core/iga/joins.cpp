#include <algorithm>
#include <map>
#include <numeric>

#include <fmt/core.h>

#include "base/box_tree.h"
#include "base/input_error.h"
#include "iga/model.h"
#include "spline/curve_projector.h"
#include "spline/surface_projector.h"

// Finds the sides that patches share, and numbers the nodes.
namespace spile::iga {
namespace {

constexpr double closeness = 1e-7;  // of the body's size

struct Side {
    Place place;
    int axis;
    std::vector<int> functions{};
    std::vector<double> shares{};  // each one's integral over the side
    std::vector<Box> points{};
    Box box{};
    bool is_joined = false;
};

Side side_of(const Model& model, int patch, int axis, int end) {
    Side side{{.patch = patch}, axis};
    side.place.ends[axis] = end;
    const Extraction& space = model.spaces()[patch];
    std::map<int, double> shares;
    for (const Cell& cell : model.cells_at(side.place)) {
        const std::vector<Extraction::Use>& uses = space.elements[cell.element].uses;
        model.integrate(cell, 0, [&](const Shapes& shapes, double weight) {
            for (std::size_t a = 0; a < uses.size(); ++a) {
                if (std::abs(shapes.values[a]) > 1e-13) {
                    shares[uses[a].function] += shapes.values[a] * shapes.measure * weight;
                }
            }
        });
    }
    for (const auto& [function, share] : shares) {
        side.functions.push_back(function);
        side.shares.push_back(share);
        side.points.push_back({space.points[function], space.points[function]});
        side.box.add(space.points[function]);
    }
    return side;
}

// For each function of the first side, the one of the second with its point and its shape. Empty unless all have one.
std::vector<int> partners(const Side& first, const Side& second, double reach) {
    if (first.functions.size() != second.functions.size()) {
        return {};
    }
    const BoxTree tree(second.points);
    const double whole = std::accumulate(first.shares.begin(), first.shares.end(), 0.0);
    std::vector<int> found;
    for (std::size_t k = 0; k < first.functions.size(); ++k) {
        int partner = -1;
        double nearest = reach * reach;
        tree.search(first.points[k].low, nearest, [&](int other) {
            if (std::abs(first.shares[k] - second.shares[other]) <= 1e-6 * whole) {
                partner = other;
                nearest = squared_norm(first.points[k].low - second.points[other].low);
            }
            return nearest;
        });
        if (partner < 0) {
            return {};
        }
        found.push_back(second.functions[partner]);
    }
    return found;
}

// Whether some of the inside of `side` lies on `other`.
bool touches(const std::vector<Patch>& patches, const Side& side, const Side& other, double reach) {
    const Patch& patch = patches[other.place.patch];
    const int end = other.place.ends[other.axis];
    std::optional<CurveProjector> edge;
    std::optional<SurfaceProjector> face;
    if (const auto* volume = std::get_if<Volume>(&patch)) {
        const int first = (other.axis + 1) % 3;
        const int second = (other.axis + 2) % 3;
        std::vector<Vec3> points;
        std::vector<double> weights;
        std::array<int, 3> at{};
        at[other.axis] = end * (volume->knots()[other.axis].count() - 1);
        for (at[first] = 0; at[first] < volume->knots()[first].count(); ++at[first]) {
            for (at[second] = 0; at[second] < volume->knots()[second].count(); ++at[second]) {
                points.push_back(volume->points()[volume->index(at[0], at[1], at[2])]);
                weights.push_back(volume->weights()[volume->index(at[0], at[1], at[2])]);
            }
        }
        face.emplace(Surface(volume->knots()[first], volume->knots()[second], points, weights));
    } else {
        const Surface surface =
            std::holds_alternative<Surface>(patch) ? std::get<Surface>(patch) : std::get<TSpline>(patch).to_surface();
        const Knots& across = knots_of(patch, other.axis);
        edge.emplace(
            surface.isocurve(other.axis == 0 ? Direction::V : Direction::U, end == 0 ? across.start() : across.end()));
    }
    for (const double first : {0.07, 0.47, 0.93}) {
        for (const double second : {0.09, 0.53, 0.91}) {
            Vec3 fractions;
            fractions[side.axis] = side.place.ends[side.axis];
            fractions[(side.axis + 1) % 3] = first;
            fractions[(side.axis + 2) % 3] = second;
            const Vec3 point = point_at_fractions(patches[side.place.patch], fractions);
            if ((edge ? edge->closest(point).distance : face->closest(point).distance) <= reach) {
                return true;
            }
        }
    }
    return false;
}

bool may_meet(const Side& first, const Side& second, double reach) {
    bool meets = first.box.diagonal() > reach && second.box.diagonal() > reach;
    for (int axis = 0; axis < 3; ++axis) {
        meets = meets && first.box.low[axis] <= second.box.high[axis] + reach &&
                second.box.low[axis] <= first.box.high[axis] + reach;
    }
    return meets;
}

}  // namespace

void Model::join_sides(const std::vector<Patch>& patches) {
    std::vector<Side> sides;
    std::vector<int> firsts{0};
    for (int patch = 0; patch < std::ssize(spaces_); ++patch) {
        firsts.push_back(firsts.back() + static_cast<int>(spaces_[patch].points.size()));
        for (int side = 0; side < 2 * dimension(); ++side) {
            sides.push_back(side_of(*this, patch, side / 2, side % 2));
        }
    }
    std::vector<int> parents(firsts.back());
    std::iota(parents.begin(), parents.end(), 0);
    const auto root = [&](int item) {
        while (parents[item] != item) {
            item = parents[item] = parents[parents[item]];
        }
        return item;
    };
    const double reach = closeness * size_;
    for (auto first = sides.begin(); first != sides.end(); ++first) {
        for (auto second = first + 1; second != sides.end(); ++second) {
            const std::vector<int> matches =
                may_meet(*first, *second, reach) ? partners(*first, *second, reach) : std::vector<int>();
            for (std::size_t k = 0; k < matches.size(); ++k) {
                const int a = root(firsts[first->place.patch] + first->functions[k]);
                const int b = root(firsts[second->place.patch] + matches[k]);
                parents[std::max(a, b)] = std::min(a, b);
            }
            if (!matches.empty()) {
                first->is_joined = second->is_joined = true;
                joins_.push_back({first->place, second->place});
            }
        }
    }
    // Left as they are, such sides would be a crack that the user never drew.
    for (const Side& first : sides) {
        for (const Side& second : sides) {
            if (!first.is_joined && !second.is_joined && first.place.patch != second.place.patch &&
                may_meet(first, second, 100.0 * reach) && touches(patches, first, second, 100.0 * reach)) {
                throw InputError(
                    fmt::format("the sides {} and {} touch, but their control points or knots do not match",
                                place_text(first.place), place_text(second.place)),
                    "Give both the same ones along the whole side, and divide them alike");
            }
        }
    }
    std::vector<int> numbers(parents.size());
    for (int item = 0; item < std::ssize(parents); ++item) {
        numbers[item] = root(item) == item ? node_count_++ : numbers[root(item)];
    }
    for (std::size_t patch = 0; patch < spaces_.size(); ++patch) {
        nodes_.emplace_back(numbers.begin() + firsts[patch], numbers.begin() + firsts[patch + 1]);
    }
}

}  // namespace spile::iga
