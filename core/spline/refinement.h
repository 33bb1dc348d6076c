#pragma once

#include <span>
#include <vector>

#include "spline/curve.h"
#include "spline/surface.h"
#include "spline/volume.h"

// The same shape on other knots, by the Oslo algorithm (Cohen, Lyche and Riesenfeld, 1980).
namespace spile {

// `finer` has the same degree and a domain inside the old one, where it holds every old knot.
// For a clamped spline it may also hold every knot of `elevated`, at a higher degree.
[[nodiscard]] Curve refined(const Curve& curve, const Knots& finer);
[[nodiscard]] Surface refined(const Surface& surface, const Knots& finer_u, const Knots& finer_v);
[[nodiscard]] Volume refined(const Volume& volume, const std::array<Knots, 3>& finer);

// h-refinement: every span in equal parts.
[[nodiscard]] Knots divided(const Knots& knots, int parts);

// p-refinement of clamped knots: at least that degree, with the same continuity at every knot.
// Dividing after elevating is k-refinement, whose new knots are as smooth as the degree allows.
[[nodiscard]] Knots elevated(const Knots& knots, int degree);

// Throw `InputError` for a knot outside the domain, or one that would repeat more than degree + 1 times.
[[nodiscard]] Knots with_knots(const Knots& knots, std::span<const double> added);
[[nodiscard]] Curve with_knots(const Curve& curve, std::span<const double> added);
[[nodiscard]] Surface with_knots(const Surface& surface, Direction direction, std::span<const double> added);

// Open, and starting and ending on control points, as files and controllers want. A periodic spline
// gains `degree` control points, fewer if its seam is a repeated knot.
[[nodiscard]] Knots clamped(const Knots& knots);
[[nodiscard]] Curve clamped(const Curve& curve);
[[nodiscard]] Surface clamped(const Surface& surface);

// The clamped part between two parameters of the domain. Throw `InputError` unless from < to.
[[nodiscard]] Knots trimmed(const Knots& knots, double from, double to);
[[nodiscard]] Curve trimmed(const Curve& curve, double from, double to);

}  // namespace spile
