#include "fit/height_field.h"

#include <array>
#include <optional>

#include "base/box.h"
#include "base/input_error.h"
#include "base/units.h"

namespace spile {
namespace {

constexpr std::size_t trial_size = 4000;  // points enough to choose a plane by

struct Axes {
    Vec3 u;
    Vec3 v;
};

// The covariance's adjugate has the best plane's normal as its dominant eigenvector, which squaring brings out.
Vec3 best_plane_normal(std::span<const Vec3> points) {
    Vec3 centre;
    for (const Vec3& point : points) {
        centre += point / static_cast<double>(points.size());
    }
    std::array<Vec3, 3> c{};
    for (const Vec3& point : points) {
        for (int axis = 0; axis < 3; ++axis) {
            c[axis] += (point - centre) * (point - centre)[axis];
        }
    }
    std::array<Vec3, 3> m{cross(c[1], c[2]), cross(c[2], c[0]), cross(c[0], c[1])};
    for (int squaring = 0; squaring < 8; ++squaring) {
        const double trace = m[0].x + m[1].y + m[2].z;
        const std::array<Vec3, 3> old = m;
        for (Vec3& row : m) {
            row = trace > 0.0 ? (old[0] * row.x + old[1] * row.y + old[2] * row.z) / trace / trace : Vec3{};
        }
    }
    const Vec3 normal = normalized(
        *std::max_element(m.begin(), m.end(), [](const Vec3& a, const Vec3& b) { return norm(a) < norm(b); }));
    return normal.z < 0.0 ? -normal : normal;
}

Vec3 extent(std::span<const Vec3> points, const Axes& axes) {
    Box box;
    for (const Vec3& point : points) {
        box.add(Vec3{dot(point, axes.u), dot(point, axes.v), 0.0});
    }
    return box.high - box.low;
}

// The axes stay square to the coordinates unless turning them saves a tenth of the area.
Axes tight_axes(std::span<const Vec3> points, const Vec3& normal) {
    const Vec3 start = std::abs(normal.x) < 0.9 ? Vec3{1.0, 0.0, 0.0} : Vec3{0.0, 1.0, 0.0};
    const Vec3 u = normalized(start - normal * dot(start, normal));
    const Vec3 v = cross(normal, u);
    Axes best{u, v};
    double least_area = 0.9 * extent(points, best).x * extent(points, best).y;
    for (int degrees = -44; degrees <= 45; ++degrees) {
        const Vec3 turned = u * std::cos(to_radians(degrees)) + v * std::sin(to_radians(degrees));
        const Axes axes{turned, cross(normal, turned)};
        if (const Vec3 size = extent(points, axes); size.x * size.y < least_area) {
            least_area = size.x * size.y;
            best = axes;
        }
    }
    return best;
}

std::vector<SurfaceSample> projected(std::span<const Vec3> points, const Axes& axes) {
    std::vector<SurfaceSample> samples;
    samples.reserve(points.size());
    for (const Vec3& point : points) {
        samples.push_back({point, dot(point, axes.u), dot(point, axes.v)});
    }
    return samples;
}

// Whether the samples cover an area, and not only a line.
bool is_spread(std::span<const SurfaceSample> samples) {
    const auto from_first = [&](const SurfaceSample& s) { return Vec3{s.u - samples[0].u, s.v - samples[0].v, 0.0}; };
    Vec3 longest;
    for (const SurfaceSample& sample : samples) {
        longest = norm(from_first(sample)) > norm(longest) ? from_first(sample) : longest;
    }
    return std::any_of(samples.begin(), samples.end(), [&](const SurfaceSample& sample) {
        return norm(cross(longest, from_first(sample))) > 1e-5 * squared_norm(longest);
    });
}

double coarse_misfit(std::span<const SurfaceSample> samples) {
    Box box;
    for (const SurfaceSample& sample : samples) {
        box.add(Vec3{sample.u, sample.v, 0.0});
    }
    const auto knots = [&](int axis) {
        std::vector<double> values = Knots::uniform(3, samples.size() < 400 ? 4 : 8).values();
        for (double& value : values) {
            value = std::lerp(box.low[axis], box.high[axis], value);
        }
        return Knots(3, std::move(values));
    };
    const Surface surface = smoothing_surface(samples, knots(0), knots(1), 1e-3);
    double sum = 0.0;
    for (const SurfaceSample& sample : samples) {
        sum += distance(surface.point_at(sample.u, sample.v), sample.point);
    }
    return sum / static_cast<double>(samples.size());
}

}  // namespace

std::vector<SurfaceSample> as_height_field(std::span<const Vec3> points) {
    const std::vector<Vec3> few = thinned(points, trial_size);
    const double rounding = 1e-9 * bounding_box(few).diagonal();
    std::optional<Axes> best;
    double to_beat = Box::far;
    for (const Vec3& normal : {Vec3{0, 0, 1}, Vec3{0, -1, 0}, Vec3{1, 0, 0}, best_plane_normal(few)}) {
        const Axes axes = tight_axes(few, normal);
        const std::vector<SurfaceSample> samples = projected(few, axes);
        if (!is_spread(samples)) {
            continue;
        }
        if (const double misfit = coarse_misfit(samples); misfit < to_beat) {
            to_beat = 0.6 * misfit - rounding;  // an earlier, plainer choice yields only to a clearly better one
            best = axes;
        }
    }
    if (!best) {
        throw InputError("the points lie on a line", "Give points that spread over an area, or fit a curve");
    }
    return projected(points, *best);
}

}  // namespace spile
