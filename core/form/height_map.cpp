#include "form/height_map.h"

#include "base/input_error.h"
#include "form/algebra.h"

namespace spile {
namespace {

Reconstruction over_xy(std::span<const Vec3> points) {
    if (points.size() >= 3) {
        const PrincipalAxes axes = principal_axes(points);
        if (axes.spread.y > 1e-4 * axes.spread.x && std::abs(axes.frame.z.z) > 0.5) {
            std::optional<Reconstruction> built = reconstruct(lay_out(points, Feature{Shape::Plane}));
            if (built && built->max_miss < 0.1 * axes.spread.y) {
                return std::move(*built);
            }
        }
    }
    throw InputError("the points are not those of a face that looks up the z axis",
                     "Give three or more that spread over x and y, with one height at each place");
}

}  // namespace

HeightMap::HeightMap(std::span<const Vec3> points) : bounds_(bounding_box(points)), built_(over_xy(points)) {}

double HeightMap::z_at(const Vec3& place) const {
    const Vec3 p = relief().chart.to_chart(place);
    return relief().height_at(p.x, p.y);
}

bool HeightMap::is_measured(const Vec3& place) const {
    const Vec3 p = relief().chart.to_chart(place);
    return relief().is_measured(p.x, p.y);
}

double HeightMap::distance_outside(const Vec3& place) const {
    const Vec3 p = relief().chart.to_chart(place);
    return std::sqrt(relief().domain().squared_distance_to({p.x, p.y, 0.0}));
}

}  // namespace spile
