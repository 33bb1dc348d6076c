#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "spline/knots.h"

namespace spile {

// One B-spline, by its degree + 2 knots.
struct LocalKnots {
    std::vector<double> values;

    // The blossom, at `degree` arguments, of its polynomial piece that holds `t`. At a knot that is the piece to the
    // right.
    [[nodiscard]] double blossom(double t, const double* arguments) const;

    friend auto operator<=>(const LocalKnots&, const LocalKnots&) = default;
};

// A T-spline's basis function: the product of a B-spline of u and one of v.
using Blend = std::array<LocalKnots, 2>;

// An analysis-suitable T-mesh: a tensor-product mesh whose cells are halved along u and v in turn. Halving a cell first
// halves any coarser one near it (Morgenstern and Peterseim, 2015), which keeps the functions independent, their sum
// 1, and each finer space a superset of the last.
class TMesh {
public:
    static constexpr int deepest_level = 40;

    struct Cell {
        std::array<double, 2> low;  // u and v
        std::array<double, 2> high;
        int level;                // how often it was halved
        std::vector<int> blends;  // those that act on some of it
    };

    // `halvings` comes from the function of that name. Throws `InputError` unless the knots are clamped, of one
    // degree from 2 to 5, and continuous.
    TMesh(Knots u, Knots v, std::string_view halvings = {});

    [[nodiscard]] int degree() const { return base_[0].degree(); }
    [[nodiscard]] const std::array<Knots, 2>& base() const { return base_; }
    [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }
    [[nodiscard]] const std::vector<Blend>& blends() const { return blends_; }

    // The index of the cell that holds a place, or of the nearest.
    [[nodiscard]] int cell_at(double u, double v) const;

    // With these cells halved `times` times: twice quarters them. Cells at the deepest level stay as they are.
    [[nodiscard]] TMesh refined(std::span<const int> cells, int times = 2) const;

    // A 1 for each cell that was halved and a 0 for each that was not, depth first.
    [[nodiscard]] std::string halvings() const;

    friend bool operator==(const TMesh& a, const TMesh& b) {
        return a.base_ == b.base_ && a.halvings() == b.halvings();
    }

private:
    // A base span is `unit` long, so that halving is exact. Repeated knots share a place.
    using Place = std::array<std::int64_t, 2>;
    static constexpr std::int64_t unit = std::int64_t{1} << 24;

    struct Node {
        Place low;
        Place high;
        int level = 0;
        int first_child = -1;  // the second follows it
        int cell = -1;
    };

    [[nodiscard]] double value_at(int axis, std::int64_t place) const;
    [[nodiscard]] int repeats_at(int axis, std::int64_t place) const;
    [[nodiscard]] std::int64_t extent(int axis) const { return (std::ssize(breaks_[axis]) - 1) * unit; }
    [[nodiscard]] const Node& leaf_at(const Place& place) const;
    [[nodiscard]] std::vector<int> leaves_in(const Place& low, const Place& high) const;
    [[nodiscard]] std::int64_t next_line(int axis, std::int64_t from, int step, const Place& across) const;
    [[nodiscard]] std::vector<std::vector<std::int64_t>> windows(int axis, const Place& along,
                                                                 const Place& across) const;
    [[nodiscard]] std::vector<std::array<Place, 2>> anchors() const;
    void halve(int node);
    void derive();

    std::array<Knots, 2> base_;
    std::array<std::vector<double>, 2> breaks_;
    std::vector<Node> nodes_;  // the base cells first, with v running fastest
    std::vector<int> leaves_;  // each cell's node
    std::vector<Cell> cells_;
    std::vector<Blend> blends_;
};

}  // namespace spile
