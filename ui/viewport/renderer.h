#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "ui/viewport/camera.h"
#include "ui/viewport/drawing.h"

namespace spile::ui {

// Draws with VTK, and is the only code that includes it.
class Renderer {
public:
    // The red, green and blue of an ink.
    using Palette = std::function<Vec3(Ink)>;

    Renderer();
    ~Renderer();

    // Builds only the graphics that it was not given last time. Needs no OpenGL context.
    void show(const std::vector<const Drawing*>& drawings);

    // These need the viewport's OpenGL context to be current.
    void initialise();
    void render(const Camera& camera, double pixel_ratio, const Palette& palette);
    void release();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace spile::ui
