#pragma once

#include "iga/problem.h"
#include "iga/shapes.h"

namespace spile::iga {

// Two sides whose control points are shared.
struct Join {
    Place first;
    Place second;
};

// The body in elements. Functions of different patches that meet at a joined side are one node.
class Model {
public:
    // `patches` are already refined. Throws `InputError` if one is inverted, or sides touch without matching.
    Model(const Problem& problem, const std::vector<Patch>& patches);

    [[nodiscard]] const std::vector<Extraction>& spaces() const { return spaces_; }
    [[nodiscard]] int dimension() const { return spaces_.front().dimension; }
    [[nodiscard]] double size() const { return size_; }
    [[nodiscard]] int node_count() const { return node_count_; }
    [[nodiscard]] int node(int patch, int function) const { return nodes_[patch][function]; }
    [[nodiscard]] const std::vector<Join>& joins() const { return joins_; }

    // The node of each of the cell's functions.
    [[nodiscard]] std::vector<int> nodes_of(const Cell& cell) const;

    // Throws `InputError` for a place that the body does not have. A point gives the nearest one of the body.
    [[nodiscard]] std::vector<Cell> cells_at(const Place& place) const;

    // Calls `visit(shapes, weight)` at each Gauss point. The weight leaves out the measure.
    template <class Visit>
    void integrate(const Cell& cell, int extra_points, Visit&& visit) const {
        Shapes shapes;
        for (const GaussPoint& point : gauss_points(spaces_[cell.patch], cell, extra_points)) {
            shapes.evaluate(spaces_[cell.patch], cell, point.local, needs_curvatures_);
            visit(shapes, point.weight);
        }
    }

private:
    [[nodiscard]] Cell nearest_cell(const Vec3& point) const;
    void check_orientation(int patch) const;
    void join_sides(const std::vector<Patch>& patches);

    std::vector<Extraction> spaces_;
    double size_;
    bool needs_curvatures_;
    std::vector<std::vector<int>> nodes_;
    int node_count_ = 0;
    std::vector<Join> joins_;
};

[[nodiscard]] int usual_degree(const Problem& problem);
[[nodiscard]] std::vector<Extraction> extract_all(const Problem& problem, const std::vector<Patch>& patches);

// As `Model::cells_at`, for any place but a point.
[[nodiscard]] std::vector<Cell> cells_in(const std::vector<Extraction>& spaces, const Place& place);

// Such as "10, 0, 2.5", for a message.
[[nodiscard]] std::string coordinates_text(const Vec3& point);

}  // namespace spile::iga
