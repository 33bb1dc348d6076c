#pragma once

#include "iga/condition.h"
#include "iga/patch.h"

// What to analyse (docs/analysis.md). Lengths are mm, forces N and stresses MPa.
namespace spile {

enum class Physics { Heat, PlaneStress, PlaneStrain, Solid, Shell };
inline constexpr std::array<std::string_view, 5> physics_names{"heat", "plane-stress", "plane-strain", "solid",
                                                               "shell"};

// Splines raised in degree and then divided (k-refinement), divided and then raised (p-refinement), or C0 elements.
enum class Elements { Smooth, Raised, Lagrange };
inline constexpr std::array<std::string_view, 3> element_names{"k-refined", "p-refined", "lagrange"};

// Isotropic and linear. The default is steel.
struct Material {
    double modulus = 210000.0;  // MPa
    double poisson = 0.3;
    double density = 7850.0;     // kg/m^3
    double conductivity = 50.0;  // W/(m K)

    friend bool operator==(const Material&, const Material&) = default;
};

[[nodiscard]] std::span<const std::pair<std::string_view, Material>> named_materials();

// Throws `InputError`, which lists the names.
[[nodiscard]] Material material_named(std::string_view name);

struct Problem {
    std::string description{};
    Physics physics = Physics::PlaneStress;
    Material material{};
    double thickness = 1.0;  // of a surface. For a solid, flat surfaces are extruded by it.
    std::vector<Patch> patches{};
    std::vector<Divisions> divisions{};  // for each patch, or none
    std::vector<Condition> conditions{};
    std::vector<std::string> definitions{};  // "name = formula", for the formulas to use
    std::vector<std::string> exact{};        // the true stresses or temperature gradient, if known, as formulas

    Elements elements = Elements::Smooth;
    std::optional<int> degree{};  // otherwise 3, or 2 for a solid. A spline's own is never lowered.
    std::optional<int> refine{};  // how often every span is halved; otherwise enough for a few hundred elements
    int adapt = 0;                // then this many rounds of T-spline refinement,
    double target_error = 0.0;    // or fewer, once the estimated relative error is down to this
    int modes = 0;                // natural frequencies to find, in place of the response to the loads

    friend bool operator==(const Problem&, const Problem&) = default;
};

// The patches as they are analysed: volumes for a solid. Throws `InputError` if they do not suit the physics.
[[nodiscard]] std::vector<Patch> body_of(const Problem& problem);

// Whether every control point has one z.
[[nodiscard]] bool lies_in_plan(const std::vector<Patch>& patches);

// The diagonal of the box round the control points.
[[nodiscard]] double size_of(const std::vector<Patch>& patches);

}  // namespace spile
