#pragma once

#include "ui/editing/editor.h"

// What a drag with the left button does. Each lives from the first movement to the release, and is one undo entry.
namespace spile::ui {

class Drag {
public:
    virtual ~Drag() = default;

    [[nodiscard]] virtual std::string prompt() const = 0;
    virtual void move(const Pointer& pointer) = 0;
    virtual void commit(const Pointer& pointer) = 0;
    virtual void paint(QPainter& painter) const = 0;
};

// Moves the current step's selected control points, of which `grabbed` follows the pointer.
[[nodiscard]] std::unique_ptr<Drag> drag_points(Editor& editor, const Pixel& from, int grabbed);

// Scales the selected control points' weights.
[[nodiscard]] std::unique_ptr<Drag> drag_weights(Editor& editor, const Pixel& from);

// Moves the point of the current step's curve that is nearest to `grabbed`.
[[nodiscard]] std::unique_ptr<Drag> drag_curve(Editor& editor, const Pixel& from, const Vec3& grabbed);

[[nodiscard]] std::unique_ptr<Drag> drag_box(Editor& editor, const Pixel& from);

// Where the handle of a weight lies from its control point: higher for a larger weight.
[[nodiscard]] Pixel weight_handle(const Pixel& point, double weight);

// Kept within the range that the handle and the wheel reach, and rounded to be read.
[[nodiscard]] double scaled_weight(double weight, double factor);

}  // namespace spile::ui
