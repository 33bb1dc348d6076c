#include "ui/editing/snapping.h"

#include "base/input_error.h"
#include "base/lists.h"
#include "base/number_text.h"
#include "base/units.h"
#include "fit/certificate.h"
#include "spline/arc_length.h"
#include "ui/editing/control_net.h"
#include "ui/session.h"
#include "ui/viewport/picking.h"

namespace spile::ui {
namespace {

constexpr double snap_radius = 10.0;

// The nearest multiple of a round step, as the double that its decimal text reads back as.
double multiple_of(double value, double step) {
    return step < 1.0 ? std::round(value / step) / std::round(1.0 / step) + 0.0 : std::round(value / step) * step + 0.0;
}

int longer_axis(const Vec3& step, WorkPlane plane) {
    return std::abs(step[first_axis(plane)]) >= std::abs(step[second_axis(plane)]) ? first_axis(plane)
                                                                                   : second_axis(plane);
}

// Empty if any part is not a number.
std::vector<double> numbers_in(std::string_view text, char separator) {
    std::vector<double> numbers;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(separator, start), text.size());
        std::string_view part = text.substr(start, end - start);
        part.remove_prefix(std::min(part.find_first_not_of(' '), part.size()));
        const std::optional<double> number = parse_number(part.substr(0, part.find_last_not_of(' ') + 1));
        if (!number) {
            return {};
        }
        numbers.push_back(*number);
        start = end + 1;
    }
    return numbers;
}

}  // namespace

Snapper::Snapper(const Session& session, const std::string& changing) {
    const std::vector<std::string> moving = session.document().dependents(changing);
    for (const Step& step : session.document().steps()) {
        if (step.hidden || step.id == changing || contains(moving, step.id)) {
            continue;
        }
        const std::vector<Vec3> own = net_of(editable_geometry(session, step.id)).points;
        points_.insert(points_.end(), own.begin(), own.end());
        if (const auto* fitted = session.data(step.id).find<FittedCurve>()) {
            points_.insert(points_.end(), fitted->target.points().begin(), fitted->target.points().end());
        }
        const Data data = session.data_as(step.id, {"curve", "curves"});
        const auto* several = data.find<std::vector<Curve>>();
        const auto* single = data.find<Curve>();
        for (const Curve& curve : several != nullptr ? *several : std::span(single, single != nullptr ? 1 : 0)) {
            // Each side of a polyline has its own ends and middle.
            const std::vector<double> joints =
                curve.degree() == 1 ? curve.knots().breaks() : std::vector{curve.start(), curve.end()};
            for (std::size_t i = 0; i < joints.size(); ++i) {
                ends_.push_back(curve.point_at(joints[i]));
                if (i > 0) {
                    midpoints_.push_back(curve.degree() == 1
                                             ? lerp(ends_[ends_.size() - 2], ends_.back(), 0.5)
                                             : curve.point_at(parameter_at_length(curve, arc_length(curve) / 2.0)));
                }
            }
        }
    }
}

Snapped Snapper::snap(const Aim& aim, const SnapModes& modes, const Camera& camera, WorkPlane plane,
                      double grid_spacing) const {
    plane = camera.usable_plane(plane);
    const Vec3 base = aim.base.value_or(Vec3{});
    Snapped result{camera.on_plane(aim.pixel, plane, base).value_or(base)};
    std::optional<int> axis = aim.axis;
    if (!axis && aim.base && modes.ortho != aim.toggles_ortho) {
        axis = longer_axis(result.point - base, plane);
    }
    if (axis) {
        result.point = camera.on_axis(aim.pixel, *axis, base);
    }

    // A free point is rounded to less than a pixel, so that its coordinates are short.
    const double step =
        modes.grid ? grid_spacing : std::pow(10.0, std::floor(std::log10(camera.millimetres_per_pixel())));
    for (int i = 0; i < 3; ++i) {
        if (axis ? i == *axis : i != normal_axis(plane)) {
            result.point[i] = multiple_of(result.point[i], step);
        }
    }
    const auto snap_to = [&](bool is_on, const std::vector<Vec3>& candidates, const char* label) {
        if (is_on && !aim.suspends && result.label.empty()) {
            if (const auto index = pick_point(candidates, camera, aim.pixel, snap_radius)) {
                result = {candidates[*index], label};
            }
        }
    };
    snap_to(modes.end, ends_, "End");
    snap_to(modes.midpoint, midpoints_, "Mid");
    snap_to(modes.point, points_, "Point");
    if (axis) {
        const double along = result.point[*axis];
        result.point = base;
        result.point[*axis] = along;
    }
    return result;
}

Vec3 typed_point(std::string_view text, WorkPlane plane, const std::optional<Vec3>& base) {
    const bool is_relative = text.starts_with('@');
    if (is_relative && !base) {
        throw InputError("there is no previous point for @ to start from", "Type x,y");
    }
    const bool is_polar = text.find('<') != std::string_view::npos;
    std::vector<double> numbers = numbers_in(text.substr(is_relative ? 1 : 0), is_polar ? '<' : ',');
    if (numbers.size() != 2 && (is_polar || numbers.size() != 3)) {
        throw InputError("\"" + std::string(text) + "\" is not a point",
                         "Type x,y or x,y,z or @dx,dy or @length<angle");
    }
    const Vec3 origin = is_relative ? *base : Vec3{};
    if (numbers.size() == 3) {
        return origin + Vec3{numbers[0], numbers[1], numbers[2]};
    }
    if (is_polar) {
        const auto part = [&](double degrees) {
            return std::remainder(degrees - 90.0, 180.0) == 0.0 ? 0.0 : numbers[0] * std::cos(to_radians(degrees));
        };
        numbers = {part(numbers[1]), part(numbers[1] - 90.0)};
    }
    Vec3 point = origin + unit_vector(first_axis(plane)) * numbers[0] + unit_vector(second_axis(plane)) * numbers[1];
    point[normal_axis(plane)] = base.value_or(Vec3{})[normal_axis(plane)];
    return point;
}

}  // namespace spile::ui
