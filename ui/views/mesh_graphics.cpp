#include "ui/views/mesh_graphics.h"

#include <cstdint>
#include <unordered_map>
#include <utility>

namespace spile::ui {
namespace {

// Faces that meet at more than about 30 degrees are shaded apart, and the edge between them is drawn.
constexpr double least_smooth_cosine = 0.86;

}  // namespace

MeshGraphics::MeshGraphics(const TriangleMesh& mesh) {
    std::vector<Vec3> normals;
    normals.reserve(mesh.triangles.size());
    for (const auto& [a, b, c] : mesh.triangles) {
        normals.push_back(normalized(cross(mesh.vertices[b] - mesh.vertices[a], mesh.vertices[c] - mesh.vertices[a])));
    }
    find_faces(mesh, normals);
    find_edges(mesh, normals);
}

std::vector<SharedGraphic> MeshGraphics::draw(Ink ink, bool is_selected) {
    if (faces_->style.ink != ink) {
        Graphic faces = *faces_;
        faces.style.ink = ink;
        faces_ = shared(std::move(faces));
    }
    return {faces_, segments(edges_, {.ink = is_selected ? Ink::Selected : Ink::Curve,
                                      .size = is_selected ? 2.0 : 1.2,
                                      .pickable = false})};
}

// A vertex is copied once for each smooth group of the triangles round it.
void MeshGraphics::find_faces(const TriangleMesh& mesh, const std::vector<Vec3>& normals) {
    Graphic faces{.form = Graphic::Form::Triangles, .style = {.ink = Ink::Surface}, .triangles = mesh.triangles};
    std::vector<int> latest_copy(mesh.vertices.size(), -1);
    std::vector<int> earlier_copy;
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        for (int& corner : faces.triangles[i]) {
            int copy = latest_copy[corner];
            while (copy >= 0 && dot(normalized(faces.normals[copy]), normals[i]) < least_smooth_cosine) {
                copy = earlier_copy[copy];
            }
            if (copy < 0) {
                copy = static_cast<int>(faces.points.size());
                earlier_copy.push_back(std::exchange(latest_copy[corner], copy));
                faces.points.push_back(mesh.vertices[corner]);
                faces.normals.emplace_back();
            }
            faces.normals[copy] += normals[i];
            corner = copy;
        }
    }
    std::transform(faces.normals.begin(), faces.normals.end(), faces.normals.begin(), normalized);
    faces_ = shared(std::move(faces));
}

void MeshGraphics::find_edges(const TriangleMesh& mesh, const std::vector<Vec3>& normals) {
    std::unordered_map<std::uint64_t, std::size_t> unpaired;  // from an edge's two vertices to its triangle
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        for (int side = 0; side < 3; ++side) {
            const auto [low, high] = std::minmax(mesh.triangles[i][side], mesh.triangles[i][(side + 1) % 3]);
            const auto [other, is_first] = unpaired.emplace(static_cast<std::uint64_t>(low) << 32U | high, i);
            if (!is_first) {
                const Vec3& neighbour = normals[other->second];
                if (dot(neighbour, normals[i]) < least_smooth_cosine && neighbour != Vec3{} && normals[i] != Vec3{}) {
                    edges_.insert(edges_.end(), {mesh.vertices[low], mesh.vertices[high]});
                }
                unpaired.erase(other);
            }
        }
    }
}

}  // namespace spile::ui
