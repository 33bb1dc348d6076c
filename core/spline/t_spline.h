#pragma once

#include <memory>

#include "spline/surface.h"
#include "spline/t_mesh.h"

namespace spile {

// A rational surface on a T-mesh, with a control point for each of its blends. Copies share the mesh.
class TSpline {
public:
    // No weights means all 1. Throws `InputError` as `Surface` does.
    TSpline(TMesh mesh, std::vector<Vec3> points, std::vector<double> weights = {});

    // The same shape. Both degrees become the higher one, and at least `least_degree`.
    explicit TSpline(const Surface& surface, int least_degree = 2);

    [[nodiscard]] const TMesh& mesh() const { return *mesh_; }
    [[nodiscard]] const std::vector<Vec3>& points() const { return points_; }
    [[nodiscard]] const std::vector<double>& weights() const { return weights_; }
    [[nodiscard]] TSpline with_points(std::vector<Vec3> points, std::vector<double> weights) const;

    // Each blend that acts at a place, with its value before weighting.
    [[nodiscard]] std::vector<std::pair<int, double>> blends_at(double u, double v) const;
    [[nodiscard]] Vec3 point_at(double u, double v) const;

    // The same shape, with these cells of the mesh halved `times` times.
    [[nodiscard]] TSpline refined(std::span<const int> cells, int times = 2) const;

    // The same shape, with every knot line carried right across. Throws `InputError` past four million control points.
    [[nodiscard]] Surface to_surface() const;

    // The pairs of control points that are neighbours in the mesh.
    [[nodiscard]] std::vector<std::array<int, 2>> net_edges() const;

    friend bool operator==(const TSpline& a, const TSpline& b) {
        return a.points_ == b.points_ && a.weights_ == b.weights_ && a.mesh() == b.mesh();
    }

private:
    [[nodiscard]] Vec4 coefficient_of(const Blend& finer) const;

    std::shared_ptr<const TMesh> mesh_;
    std::vector<Vec3> points_;
    std::vector<double> weights_;
};

}  // namespace spile
