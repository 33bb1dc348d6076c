#pragma once

#include "ui/viewport/drawing.h"

namespace spile::ui {

// A mesh shaded smoothly, but for its creases, which are drawn as lines.
class MeshGraphics {
public:
    explicit MeshGraphics(const TriangleMesh& mesh);

    [[nodiscard]] std::vector<SharedGraphic> draw(Ink ink, bool is_selected);

private:
    void find_faces(const TriangleMesh& mesh, const std::vector<Vec3>& normals);
    void find_edges(const TriangleMesh& mesh, const std::vector<Vec3>& normals);

    SharedGraphic faces_;
    std::vector<Vec3> edges_;
};

}  // namespace spile::ui
