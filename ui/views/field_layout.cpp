#include "ui/views/field_layout.h"

#include <cctype>

#include "base/number_text.h"

namespace spile::ui {
namespace {

// "x", "X" and "x (mm)" name the first axis.
bool names_axis(const std::string& name, int axis) {
    return !name.empty() && (name[0] == 'x' + axis || name[0] == 'X' + axis) &&
           (name.size() == 1 || std::isalnum(static_cast<unsigned char>(name[1])) == 0);
}

Vec3 moved_between(const Box& from, const Box& to, const Vec3& point) {
    Vec3 result;
    for (int axis = 0; axis < 3; ++axis) {
        const double span = from.high[axis] - from.low[axis];
        result[axis] = std::lerp(to.low[axis], to.high[axis], span > 0.0 ? (point[axis] - from.low[axis]) / span : 0.0);
    }
    return result;
}

}  // namespace

FieldLayout::FieldLayout(std::vector<std::string> names, const Box& ranges, bool may_keep_size)
    : names_(std::move(names)), ranges_(ranges), keeps_size_(may_keep_size) {
    for (int axis = 0; axis < axis_count(); ++axis) {
        keeps_size_ = keeps_size_ && names_axis(names_[axis], axis);
    }
    box_ = keeps_size_ ? ranges_ : Box{{}, {100.0, 80.0, axis_count() > 2 ? 80.0 : 0.0}};
}

Vec3 FieldLayout::to_world(const Vec3& quantities) const {
    return moved_between(ranges_, box_, quantities);
}

Vec3 FieldLayout::to_quantities(const Vec3& place) const {
    return moved_between(box_, ranges_, place);
}

std::string FieldLayout::text_at(const Vec3& place) const {
    std::string text;
    for (int axis = 0; axis < axis_count(); ++axis) {
        text += (axis > 0 ? ", " : "") + names_[axis] + " " + rounded_text(to_quantities(place)[axis]);
    }
    return text;
}

void FieldLayout::draw_frame(Drawing& drawing) const {
    std::vector<Vec3> edges;
    for (int axis = 0; axis < axis_count(); ++axis) {
        for (int corner = 0; corner < 4; ++corner) {
            Vec3 end = box_.low;
            end[(axis + 1) % 3] = (corner % 2 == 0 ? box_.low : box_.high)[(axis + 1) % 3];
            end[(axis + 2) % 3] = (corner < 2 ? box_.low : box_.high)[(axis + 2) % 3];
            edges.push_back(end);
            end[axis] = box_.high[axis];
            edges.push_back(end);
        }
        Vec3 middle = box_.low;
        middle.x = axis == 1 && axis_count() > 2 ? box_.high.x : middle.x;  // the edge in front, seen isometrically
        middle[axis] = box_.centre()[axis];
        // A fit's ripple about zero reads 0.
        const double range = ranges_.high[axis] - ranges_.low[axis];
        const auto end_text = [&](double end) { return rounded_text(std::abs(end) < 1e-3 * range ? 0.0 : end); };
        drawing.labels.push_back(
            {middle, names_[axis] + " " + end_text(ranges_.low[axis]) + " to " + end_text(ranges_.high[axis]),
             Ink::Points, true});
    }
    drawing.add(segments(std::move(edges), {.ink = Ink::Guide}));
}

std::string column_name(const Samples& samples, int column) {
    return column < std::ssize(samples.names) ? samples.names[column] : "column " + std::to_string(column + 1);
}

}  // namespace spile::ui
