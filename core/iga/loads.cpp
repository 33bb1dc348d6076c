#include <algorithm>

#include <fmt/core.h>

#include "base/input_error.h"
#include "iga/formulas.h"
#include "iga/supports.h"

namespace spile::iga {
namespace {

using enum Condition::Type;

constexpr double standard_gravity = 9.80665;  // m/s^2

int held_count(const Place& place, int dimension) {
    return place.point ? dimension
                       : 3 - static_cast<int>(std::count(place.ends.begin(), place.ends.end(), Place::every));
}

// On each unit of the place's measure. A force is shared out afterwards.
Vec3 load_at(const Condition& condition, const Vec3& value, const Shapes& shapes, const Problem& problem,
             const Energy& energy) {
    const double breadth = breadth_at(condition.place, energy);
    switch (condition.type) {
        case Pressure:
            return shapes.normal * (-value.x * breadth);
        case Traction:
        case Flux:
            return value * breadth;
        case Convection:
            return {1e-6 * value.x * value.y * breadth};
        case Gravity: {
            const Vec3 down = energy.components() == 2 ? Vec3{0, -1, 0} : Vec3{0, 0, -1};
            return (condition.values.empty() ? down * standard_gravity : value) *
                   (1e-9 * problem.material.density * energy.depth());
        }
        case Force:
            return value;
        default:
            return value * energy.depth();
    }
}

}  // namespace

double breadth_at(const Place& place, const Energy& energy) {
    return held_count(place, 2) > 0 ? energy.depth() : 1.0;
}

void check_condition(const Condition& condition, const Problem& problem, int dimension) {
    const auto refuse = [&](const std::string& fault, const std::string& remedy) {
        throw InputError(fmt::format("the condition \"{}\" {}", condition_text(condition), fault), remedy);
    };
    if (condition.is_thermal() != (problem.physics == Physics::Heat)) {
        refuse(fmt::format("does not belong in a {} problem", physics_names[static_cast<int>(problem.physics)]),
               "Remove it, or change the physics");
    }
    const int held = held_count(condition.place, dimension);
    const bool is_plane = problem.physics == Physics::PlaneStress || problem.physics == Physics::PlaneStrain;
    if (held > 0 && condition.place.patch == Place::every && !condition.place.point && problem.patches.size() > 1) {
        refuse("does not say which patch it is on",
               fmt::format("Write its place as 1:{}", place_text(condition.place)));
    }
    const bool is_on_area = held == 1 || (held == 0 && dimension == 2 && condition.type != Sliding &&
                                          !(is_plane && condition.type == Pressure));
    const bool needs_area = condition.type == Sliding || condition.type == Pressure || condition.type == Traction ||
                            condition.type == Flux || condition.type == Convection;
    if (needs_area && !is_on_area) {
        refuse("needs a side to act on", "Name one, such as u1");
    }
    if ((condition.type == Body || condition.type == Gravity || condition.type == Source) && held > 0) {
        refuse("acts throughout a patch", "Give its place as all");
    }
    if (is_plane && condition.values.size() == 3 && condition.values[2] != "0" && condition.values[2] != "free") {
        refuse("acts along z, out of the plane", "Make that part 0, or analyse a shell or a solid");
    }
}

std::vector<Vec3> loads_of(const Problem& problem, const Model& model, const Energy& energy) {
    std::vector<Vec3> loads(model.node_count());
    for (const Condition& condition : problem.conditions) {
        if (condition.is_support()) {
            continue;
        }
        Formulas formulas(problem, condition.values);
        std::vector<Vec3> own(loads.size());
        double whole = 0.0;
        for (const Cell& cell : model.cells_at(condition.place)) {
            const std::vector<int> nodes = model.nodes_of(cell);
            model.integrate(cell, 0, [&](const Shapes& shapes, double weight) {
                const Vec3 load = load_at(condition, formulas.vector_at(shapes), shapes, problem, energy);
                whole += weight * shapes.measure;
                for (std::size_t a = 0; a < nodes.size(); ++a) {
                    own[nodes[a]] += load * (shapes.values[a] * weight * shapes.measure);
                }
            });
        }
        if (!(whole > 0.0)) {
            throw InputError(
                fmt::format("the load \"{}\" is on a side that has shrunk to nothing", condition_text(condition)),
                "Put a force on its corner");
        }
        for (std::size_t node = 0; node < loads.size(); ++node) {
            loads[node] += own[node] / (condition.type == Force ? whole : 1.0);
        }
    }
    return loads;
}

}  // namespace spile::iga
