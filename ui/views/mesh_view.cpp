#include "ui/views/mesh_graphics.h"
#include "ui/views/view.h"

namespace spile::ui {
namespace {

class MeshView : public View {
public:
    Drawing draw(const Subject& subject) override {
        if (!(subject.data == source_)) {
            source_ = subject.data;
            graphics_.emplace(source_.get<TriangleMesh>());
        }
        return {graphics_->draw(Ink::Surface, subject.is_selected)};
    }

private:
    Data source_;
    std::optional<MeshGraphics> graphics_;
};

}  // namespace

void add_mesh_view(std::vector<ViewEntry>& entries) {
    entries.push_back({.kind = "mesh", .icon = "extrude", .make = [] { return std::make_unique<MeshView>(); }});
}

}  // namespace spile::ui
