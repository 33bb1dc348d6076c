#pragma once

#include <span>

#include "form/height_map.h"
#include "form/nominal.h"

namespace spile {

// What to add to a program's z at each x and y, and where the work's surface is before and after.
class Correction {
public:
    // The probed z itself, as for a warped board that the program takes to be flat at Z0.
    [[nodiscard]] static Correction following(std::span<const Vec3> probed);

    // Less the measured error in z, from `nominal` or else from the points' least-squares plane.
    // Throws `InputError` if a point is on a wall so steep that z cannot correct it.
    [[nodiscard]] static Correction cancelling(std::span<const Vec3> measured, const Nominal* nominal = nullptr);

    [[nodiscard]] const HeightMap& offsets() const { return offsets_; }
    [[nodiscard]] double offset_at(const Vec3& place) const { return offsets_.z_at(place); }

    // The surface that the program was written for, and the highest that the real one may be.
    [[nodiscard]] double intended_z(const Vec3& place) const;
    [[nodiscard]] double highest_z(const Vec3& place) const;
    [[nodiscard]] double highest_z() const { return top_; }

    [[nodiscard]] double most_slope() const { return most_slope_; }

    // Between samples this far apart on a path of that radius, the offset leaves their chord by no more than `sag`.
    [[nodiscard]] double sample_step(double sag, double radius = Box::far) const;

private:
    Correction(HeightMap offsets, std::optional<HeightMap> intended);

    HeightMap offsets_;
    std::optional<HeightMap> intended_;
    double top_ = 0.0;
    double most_slope_ = 0.0;  // bounds, from the control net
    double most_bend_ = 0.0;
};

}  // namespace spile
