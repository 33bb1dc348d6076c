#pragma once

#include <functional>

#include "spline/surface.h"
#include "ui/viewport/drawing.h"

// Splines drawn in parts. A control point acts on a few spans only, so moving one redraws a few parts only.
namespace spile::ui {

class CurveGraphics {
public:
    [[nodiscard]] std::vector<SharedGraphic> draw(const Curve& curve, const Style& style);

private:
    std::vector<Curve> parts_;
    std::vector<SharedGraphic> graphics_;
    Style style_;
};

struct SurfaceLook {
    enum class Values { None, Gaussian, Mean };

    Values values = Values::None;  // curvature to colour by
    bool zebra = false;
    bool isocurves = true;

    friend bool operator==(const SurfaceLook&, const SurfaceLook&) = default;
};

class SurfaceGraphics {
public:
    [[nodiscard]] std::vector<SharedGraphic> draw(const Surface& surface, const SurfaceLook& look);

private:
    struct Tile {
        Surface surface;
        SharedGraphic faces;
        SharedGraphic isocurves;
    };

    std::vector<Tile> tiles_;
    SurfaceLook look_;
    Knots u_knots_ = Knots::uniform(1, 2);
    Knots v_knots_ = Knots::uniform(1, 2);
};

}  // namespace spile::ui
