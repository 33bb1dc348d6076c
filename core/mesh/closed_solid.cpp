#include "mesh/closed_solid.h"

#include <utility>

#include "base/box.h"

namespace spile {
namespace {

using Chain = std::vector<int>;

// Joins two chains of vertices that run the same way, leaving out triangles that collapse.
void stitch(const Chain& left, const Chain& right, TriangleMesh& mesh) {
    const std::size_t left_steps = left.size() - 1;
    const std::size_t right_steps = right.size() - 1;
    for (std::size_t i = 0, j = 0; i < left_steps || j < right_steps;) {
        const bool on_left = j == right_steps || (i < left_steps && i * right_steps < j * left_steps);
        const std::array<int, 3> corners{left[i], right[j], on_left ? left[i + 1] : right[j + 1]};
        if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0]) {
            mesh.triangles.push_back(corners);
        }
        ++(on_left ? i : j);
    }
}

}  // namespace

TriangleMesh closed_solid(const Surface& face, const Surface& back, const ParameterGrid& grid) {
    const bool is_closed = face.u_knots().is_periodic();
    const auto width = static_cast<int>(grid.v.size());
    const auto last = static_cast<int>(grid.u.size()) - 1;
    TriangleMesh mesh = grid_mesh(face, grid);
    const int seam = last * width;
    if (is_closed) {
        mesh.vertices.resize(seam);
        for (std::array<int, 3>& triangle : mesh.triangles) {
            for (int& corner : triangle) {
                corner %= seam;
            }
        }
    }
    const auto front = [&](int i, int j) { return (is_closed ? i % last : i) * width + j; };

    const bool is_axis =
        distance(back.point_at(grid.u[0], grid.v[0]), back.point_at(grid.u[last / 2 + 1], grid.v[0])) <=
        1e-10 * bounding_box(face.points()).diagonal();
    std::vector<Chain> behind(last + 1);
    for (int i = 0; i <= last; ++i) {
        const bool is_wall = !is_closed && (i == 0 || i == last);
        if (i > 0 && (is_axis || (is_closed && i == last))) {
            behind[i] = behind[0];
            continue;
        }
        for (int j = 0; j < width; j += is_wall ? 1 : width - 1) {
            behind[i].push_back(static_cast<int>(mesh.vertices.size()));
            mesh.vertices.push_back(back.point_at(grid.u[i], grid.v[j]));
        }
    }
    for (int i = 0; i < last; ++i) {
        stitch({behind[i].front(), front(i, 0)}, {behind[i + 1].front(), front(i + 1, 0)}, mesh);
        stitch({front(i, width - 1), behind[i].back()}, {front(i + 1, width - 1), behind[i + 1].back()}, mesh);
        if (!is_axis) {
            stitch(behind[i + 1], behind[i], mesh);
        }
    }
    for (int j = 0; !is_closed && j + 1 < width; ++j) {
        stitch({behind[0][j], behind[0][j + 1]}, {front(0, j), front(0, j + 1)}, mesh);
        stitch({front(last, j), front(last, j + 1)}, {behind[last][j], behind[last][j + 1]}, mesh);
    }
    if (enclosed_volume(mesh) < 0.0) {
        for (std::array<int, 3>& triangle : mesh.triangles) {
            std::swap(triangle[1], triangle[2]);
        }
    }
    return mesh;
}

double enclosed_volume(const TriangleMesh& mesh) {
    double sum = 0.0;
    for (const std::array<int, 3>& triangle : mesh.triangles) {
        const auto corner = [&](int k) { return mesh.vertices[triangle[k]] - mesh.vertices.front(); };
        sum += dot(corner(0), cross(corner(1), corner(2)));
    }
    return sum / 6.0;
}

}  // namespace spile
