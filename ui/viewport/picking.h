#pragma once

#include <span>

#include "ui/viewport/camera.h"
#include "ui/viewport/drawing.h"

namespace spile::ui {

// How near the pointer must be to a dot or a line, in pixels.
inline constexpr double pick_radius = 7.0;

// A place on a drawing.
struct Hit {
    Vec3 point{};
    Graphic::Form form = Graphic::Form::Dots;
    std::optional<double> value{};  // when the graphic has values
    std::optional<int> item{};      // when the graphic has items
    double pixels = 0.0;            // from the pointer
    double depth = 0.0;             // along the line of sight

    // Dots and lines win over triangles, the nearer to the pointer first.
    [[nodiscard]] bool beats(const Hit& other) const;
};

[[nodiscard]] std::optional<Hit> pick(const Drawing& drawing, const Camera& camera, const Pixel& pixel);

// The nearest of `points` within `radius` pixels.
[[nodiscard]] std::optional<int> pick_point(std::span<const Vec3> points, const Camera& camera, const Pixel& pixel,
                                            double radius = pick_radius);

// Dragged rightward it takes what it encloses, and leftward what it touches.
struct SelectionBox {
    Pixel from{};
    Pixel to{};

    [[nodiscard]] bool is_crossing() const { return to.x < from.x; }
    [[nodiscard]] bool contains(const Pixel& pixel) const;
    [[nodiscard]] bool touches(const Pixel& a, const Pixel& b) const;
    [[nodiscard]] bool takes(const Drawing& drawing, const Camera& camera) const;
};

}  // namespace spile::ui
