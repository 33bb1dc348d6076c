#pragma once

#include <string>
#include <vector>

#include "field/field.h"
#include "ui/viewport/drawing.h"

namespace spile::ui {

// Where up to three quantities lie in the viewport. Lengths named x, y and z keep their size; others fill a box.
class FieldLayout {
public:
    FieldLayout() = default;
    FieldLayout(std::vector<std::string> names, const Box& ranges, bool may_keep_size);

    [[nodiscard]] int axis_count() const { return static_cast<int>(names_.size()); }
    [[nodiscard]] bool keeps_size() const { return keeps_size_; }
    [[nodiscard]] const Box& box() const { return box_; }
    [[nodiscard]] Vec3 to_world(const Vec3& quantities) const;
    [[nodiscard]] Vec3 to_quantities(const Vec3& place) const;

    // Such as "speed 120, feed 0.2".
    [[nodiscard]] std::string text_at(const Vec3& place) const;

    // The box's edges, and each axis's name and range.
    void draw_frame(Drawing& drawing) const;

private:
    std::vector<std::string> names_;
    Box ranges_;
    Box box_;
    bool keeps_size_ = false;
};

[[nodiscard]] std::string column_name(const Samples& samples, int column);

}  // namespace spile::ui
