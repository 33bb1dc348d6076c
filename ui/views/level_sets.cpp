#include "ui/views/level_sets.h"

#include <map>

namespace spile::ui {
namespace {

class IsosurfaceBuilder {
public:
    IsosurfaceBuilder(const Lattice& lattice, double level) : lattice_(lattice), level_(level) {}

    void add_tetrahedron(std::array<int, 4> nodes) {
        const auto is_below = [&](int node) { return lattice_.values[node] < level_; };
        const auto below = std::partition(nodes.begin(), nodes.end(), is_below) - nodes.begin();
        if (below == 0 || below == 4) {
            return;
        }
        const auto [a, b, c, d] = nodes;
        const Vec3 uphill = lattice_.place(d) - lattice_.place(a);
        if (below == 1) {
            add_triangle({crossing(a, b), crossing(a, c), crossing(a, d)}, uphill);
        } else if (below == 3) {
            add_triangle({crossing(a, d), crossing(b, d), crossing(c, d)}, uphill);
        } else {
            add_triangle({crossing(a, c), crossing(a, d), crossing(b, d)}, uphill);
            add_triangle({crossing(a, c), crossing(b, d), crossing(b, c)}, uphill);
        }
    }

    [[nodiscard]] TriangleMesh take() { return std::move(mesh_); }

private:
    int crossing(int below, int above) {
        const auto [found, is_new] = vertices_.try_emplace({below, above}, static_cast<int>(mesh_.vertices.size()));
        if (is_new) {
            const double share = (level_ - lattice_.values[below]) / (lattice_.values[above] - lattice_.values[below]);
            mesh_.vertices.push_back(lerp(lattice_.place(below), lattice_.place(above), share));
        }
        return found->second;
    }

    void add_triangle(std::array<int, 3> corners, const Vec3& uphill) {
        const Vec3& first = mesh_.vertices[corners[0]];
        if (dot(cross(mesh_.vertices[corners[1]] - first, mesh_.vertices[corners[2]] - first), uphill) < 0.0) {
            std::swap(corners[1], corners[2]);
        }
        mesh_.triangles.push_back(corners);
    }

    const Lattice& lattice_;
    double level_;
    TriangleMesh mesh_;
    std::map<std::pair<int, int>, int> vertices_;  // by the edge that each lies on
};

}  // namespace

Slice slice_of(const SpaceFunction& function, const Box& box, int axis, double position, int cells) {
    const int across = (axis + 1) % 3;
    const int up = (axis + 2) % 3;
    Slice slice;
    for (int j = 0; j <= cells; ++j) {
        for (int i = 0; i <= cells; ++i) {
            Vec3 place;
            place[axis] = position;
            place[across] = std::lerp(box.low[across], box.high[across], 1.0 * i / cells);
            place[up] = std::lerp(box.low[up], box.high[up], 1.0 * j / cells);
            slice.mesh.vertices.push_back(place);
            slice.values.push_back(function(place));
            if (const int node = j * (cells + 1) + i; i < cells && j < cells) {
                slice.mesh.triangles.push_back({node, node + 1, node + cells + 2});
                slice.mesh.triangles.push_back({node, node + cells + 2, node + cells + 1});
            }
        }
    }
    return slice;
}

std::vector<Vec3> contour_of(const Slice& slice, double level) {
    std::vector<Vec3> ends;
    for (const std::array<int, 3>& triangle : slice.mesh.triangles) {
        for (int k = 0; k < 3; ++k) {
            const int a = triangle[k];
            const int b = triangle[(k + 1) % 3];
            if ((slice.values[a] < level) != (slice.values[b] < level)) {
                ends.push_back(lerp(slice.mesh.vertices[a], slice.mesh.vertices[b],
                                    (level - slice.values[a]) / (slice.values[b] - slice.values[a])));
            }
        }
    }
    return ends;
}

Vec3 Lattice::place(int node) const {
    Vec3 result;
    for (int axis = 0; axis < 3; ++axis, node /= cells + 1) {
        result[axis] = std::lerp(box.low[axis], box.high[axis], 1.0 * (node % (cells + 1)) / cells);
    }
    return result;
}

Lattice lattice_of(const SpaceFunction& function, const Box& box, int cells) {
    Lattice lattice{box, cells};
    for (int node = 0; node < (cells + 1) * (cells + 1) * (cells + 1); ++node) {
        lattice.values.push_back(function(lattice.place(node)));
    }
    return lattice;
}

TriangleMesh isosurface_of(const Lattice& lattice, double level) {
    IsosurfaceBuilder builder(lattice, level);
    const int side = lattice.cells + 1;
    std::array<int, 3> steps{1, side, side * side};
    for (int cell = 0; cell < lattice.cells * lattice.cells * lattice.cells; ++cell) {
        const int row = cell / lattice.cells;
        const int node = cell % lattice.cells + side * (row % lattice.cells + side * (row / lattice.cells));

        // One tetrahedron for each way along the edges to the opposite corner, so that neighbouring cells agree.
        do {
            builder.add_tetrahedron({node, node + steps[0], node + steps[0] + steps[1], node + 1 + side + side * side});
        } while (std::next_permutation(steps.begin(), steps.end()));
    }
    return builder.take();
}

}  // namespace spile::ui
