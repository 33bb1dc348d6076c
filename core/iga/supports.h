#pragma once

#include "iga/assembly.h"

namespace spile::iga {

struct Supports {
    Unknowns unknowns;
    std::vector<Integral> springs;  // convection, and what keeps a shell's edge from turning
    int free_motions = 0;           // rigid ones, over all the separate pieces
    std::string free_motion;        // one of them in words, such as "the body can slide along x"
};

// Throws `InputError` for a support that cannot act at its place.
[[nodiscard]] Supports supports_of(const Problem& problem, const Model& model, const Energy& energy);

// The force, or the heat, on each node.
[[nodiscard]] std::vector<Vec3> loads_of(const Problem& problem, const Model& model, const Energy& energy);

// Throws `InputError` for a condition that does not suit the physics or its place.
void check_condition(const Condition& condition, const Problem& problem, int dimension);

// What turns a measure of the place into an area: a surface's edge has its thickness.
[[nodiscard]] double breadth_at(const Place& place, const Energy& energy);

}  // namespace spile::iga
