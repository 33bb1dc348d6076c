#include "form/profiles.h"

#include "base/number_text.h"
#include "base/ticks.h"
#include "base/units.h"

namespace spile {
namespace {

constexpr int section_samples = 721;
const char* const deviation_label = "Deviation (µm)";

// In order of x. Of many points, each stretch keeps its lowest and highest, so that no peak is lost.
Series series_of(std::vector<Vec3> points, std::string name) {
    constexpr std::size_t most_stretches = 1500;
    std::stable_sort(points.begin(), points.end(), [](const Vec3& a, const Vec3& b) { return a.x < b.x; });
    Series series{std::move(name)};
    const auto stretch = static_cast<long>(points.size() / most_stretches + 1);
    for (auto first = points.begin(); first != points.end();) {
        const auto last = first + std::min(stretch, points.end() - first);
        const auto [low, high] =
            std::minmax_element(first, last, [](const Vec3& a, const Vec3& b) { return a.y < b.y; });
        for (; first != last; ++first) {
            if (first == low || first == high) {
                series.x.push_back(first->x);
                series.y.push_back(first->y * microns_per_millimetre);
            }
        }
    }
    return series;
}

double degrees_in_turn(double radians) {
    return to_degrees(radians) - 360.0 * std::floor(to_degrees(radians) / 360.0 + 1e-12);
}

Plot with_limits(Plot plot, const FormMap& map) {
    Box box;
    for (const Series& series : plot.series) {
        for (const double x : series.x) {
            box.add(Vec3{x});
        }
    }
    for (const double side : {1.0, -1.0}) {
        if (map.tolerance && !box.is_empty()) {
            const double limit = (map.zone_middle + side * *map.tolerance / 2.0) * microns_per_millimetre;
            plot.series.push_back({side > 0.0 ? "Tolerance" : "", {box.low.x, box.high.x}, {limit, limit}, true});
        }
    }
    return plot;
}

// Through the highest and the lowest point.
Plot sections_along(const FormMap& map, int axis, const std::string& title) {
    const Relief& relief = *map.relief;
    Plot plot{title, "Position (mm)", deviation_label};
    const int highest = map.highest();
    for (const int point : {highest, map.lowest()}) {
        Vec3 from = relief.chart.to_chart(map.points[point]);
        Vec3 to = from;
        from[axis] = relief.domain().low[axis];
        to[axis] = relief.domain().high[axis];
        std::vector<Series> stretches = section_of(relief, from, to);
        for (Series& stretch : stretches) {
            std::transform(stretch.x.begin(), stretch.x.end(), stretch.x.begin(),
                           [&](double x) { return x + from[axis]; });
            if (&stretch == &stretches.front()) {
                stretch.name = point == highest ? "Through the highest point" : "Through the lowest point";
            }
        }
        plot.series.insert(plot.series.end(), stretches.begin(), stretches.end());
    }
    return with_limits(std::move(plot), map);
}

Plot histogram_of(const FormMap& map) {
    const double low = map.deviations[map.lowest()];
    const double range = std::max(map.deviations[map.highest()] - low, 1e-9);
    const auto bins = static_cast<int>(std::clamp(std::sqrt(map.deviations.size()), 4.0, 60.0));
    std::vector<int> counts(bins);
    for (const double deviation : map.deviations) {
        ++counts[std::min(static_cast<int>((deviation - low) / range * bins), bins - 1)];
    }
    Series steps;
    for (int edge = 0; edge <= bins; ++edge) {
        steps.x.insert(steps.x.end(), 2, (low + range * edge / bins) * microns_per_millimetre);
        steps.y.push_back(edge > 0 ? counts[edge - 1] : 0);
        steps.y.push_back(edge < bins ? counts[edge] : 0);
    }
    return {"Histogram", deviation_label, "Points", false, {steps}};
}

}  // namespace

std::vector<Series> section_of(const Relief& relief, const Vec3& from, const Vec3& to) {
    std::vector<Series> stretches(1);
    for (const double share : evenly_spaced(0.0, 1.0, section_samples)) {
        const Vec3 place = lerp(from, to, share);
        if (relief.is_measured(place.x, place.y)) {
            stretches.back().x.push_back(share * std::hypot(to.x - from.x, to.y - from.y));
            stretches.back().y.push_back(relief.height_at(place.x, place.y) * microns_per_millimetre);
        } else if (!stretches.back().x.empty()) {
            stretches.emplace_back();
        }
    }
    std::erase_if(stretches, [](const Series& stretch) { return stretch.x.empty(); });
    return stretches;
}

Plot section_plot(const FormMap& map, const Vec3& from, const Vec3& to) {
    return with_limits({"Section", "Along the section (mm)", deviation_label, false, section_of(*map.relief, from, to)},
                       map);
}

Series ring_of(const FormMap& map, double t) {
    std::vector<Vec3> points;
    if (map.relief) {
        const Relief& relief = *map.relief;
        for (const double s : evenly_spaced(relief.s_knots.start(), relief.s_knots.end(), section_samples)) {
            if (relief.is_measured(s, t)) {
                points.push_back({degrees_in_turn(s / relief.chart.radius), relief.height_at(s, t)});
            }
        }
        return series_of(std::move(points), "At " + rounded_text(t) + " mm");
    }
    for (std::size_t i = 0; i < map.points.size(); ++i) {
        const Vec3 local = map.reference->frame.to_local(map.points[i]);
        points.push_back({degrees_in_turn(std::atan2(local.y, local.x)), map.deviations[i]});
    }
    return series_of(std::move(points), "Measured");
}

std::vector<Plot> form_plots(const FormMap& map) {
    const std::optional<Shape> shape = map.reference ? std::optional(map.reference->shape) : std::nullopt;
    std::vector<Plot> plots;
    if (map.relief && shape == Shape::Cylinder) {
        Plot rings{"Profiles round the axis", "Angle (°)", deviation_label};
        for (const double t : ring_heights(map)) {
            rings.series.push_back(ring_of(map, t));
        }
        plots = {with_limits(std::move(rings), map), sections_along(map, 1, "Profiles along the axis")};
    } else if (map.relief) {
        plots = {sections_along(map, 0, "Profiles along s"), sections_along(map, 1, "Profiles along t")};
    } else if (shape == Shape::Circle) {
        plots = {with_limits({"Profile", "Angle (°)", deviation_label, false, {ring_of(map)}}, map)};
    } else if (shape == Shape::Line) {
        std::vector<Vec3> points;
        points.reserve(map.points.size());
        for (std::size_t i = 0; i < map.points.size(); ++i) {
            points.push_back({dot(map.points[i], map.reference->frame.x), map.deviations[i]});
        }
        plots = {
            with_limits({"Profile", "Position (mm)", deviation_label, false, {series_of(points, "Measured")}}, map)};
    }
    plots.push_back(histogram_of(map));
    return plots;
}

std::vector<double> ring_heights(const FormMap& map) {
    return map.relief ? evenly_spaced(map.relief->t_knots.start(), map.relief->t_knots.end(), 3) : std::vector{0.0};
}

PolarPlot polar_plot(const FormMap& map, const std::vector<double>& heights) {
    PolarPlot polar{.step = round_step_above(std::max(map.largest_deviation() * microns_per_millimetre, 1e-3))};
    const auto add = [&](double degrees, double outward) {
        polar.series.back().x.push_back((3.0 * polar.step + outward) * std::cos(to_radians(degrees)));
        polar.series.back().y.push_back((3.0 * polar.step + outward) * std::sin(to_radians(degrees)));
    };
    for (const double t : heights) {
        const Series ring = ring_of(map, t);
        const auto count = static_cast<int>(ring.x.size());
        const double widest_step = std::max(5.0, 3.0 * 360.0 / std::max(count, 9));
        polar.series.push_back({ring.name});
        for (int i = 0; i <= count && count > 0; ++i) {
            if (i > 0 && ring.x[i % count] + (i == count ? 360.0 : 0.0) - ring.x[i - 1] > widest_step) {
                polar.series.emplace_back();
            }
            add(ring.x[i % count], map.is_hollow ? -ring.y[i % count] : ring.y[i % count]);
        }
    }
    for (const double outward : {-polar.step, 0.0, polar.step}) {
        polar.series.push_back({.is_limit = true});
        for (const double degrees : evenly_spaced(0.0, 360.0, 121)) {
            add(degrees, outward);
        }
    }
    return polar;
}

}  // namespace spile
