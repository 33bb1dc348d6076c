#pragma once

#include <functional>
#include <vector>

#include "base/plot.h"
#include "form/form_map.h"
#include "form/raster.h"

// A form map as charts show it. Deviations are in µm here.
namespace spile {

// The relief along the straight line between two places of its chart, against distance in mm from the first.
// There is a series for each measured stretch.
[[nodiscard]] std::vector<Series> section_of(const Relief& relief, const Vec3& from, const Vec3& to);

// The same with its labels and any tolerance.
[[nodiscard]] Plot section_plot(const FormMap& map, const Vec3& from, const Vec3& to);

// Round a cylinder at height `t`, or round a circle, against the angle in degrees from the frame's x.
[[nodiscard]] Series ring_of(const FormMap& map, double t = 0.0);

// The profiles that suit the shape, then a histogram.
[[nodiscard]] std::vector<Plot> form_plots(const FormMap& map);

// The bottom, middle and top of a cylinder; one height for a circle.
[[nodiscard]] std::vector<double> ring_heights(const FormMap& map);

// Rings as a roundness instrument draws them, in µm from the middle of the chart.
struct PolarPlot {
    std::vector<Series> series{};  // the limits are three circles: the reference, and one `step` to each side
    double step = 0.0;
};

[[nodiscard]] PolarPlot polar_plot(const FormMap& map, const std::vector<double>& heights);

// The deviations as a flat picture: a relief over its chart, a cone unrolled, or anything else seen face on.
struct FormPicture {
    Raster raster{};
    std::string x_label{};
    std::string y_label{};
    std::function<Vec3(const Vec3&)> place_of{};  // where a point of the part appears
};

[[nodiscard]] FormPicture form_picture(const FormMap& map, int cell_count);

}  // namespace spile
