#pragma once

#include "iga/model.h"

// The meshes that a problem is solved on. None changes the geometry.
namespace spile::iga {

// How often to halve every span. Throws `InputError` if that would pass the limit on size.
[[nodiscard]] int uniform_level(const Problem& problem, const std::vector<Patch>& body, int components);

[[nodiscard]] std::vector<Patch> uniformly_refined(const Problem& problem, std::vector<Patch> body, int level);

// T-splines, with the cells that hold half of the squared error quartered. Joined sides are kept alike.
[[nodiscard]] std::vector<Patch> adapted(const std::vector<Patch>& patches, const Model& model,
                                         const std::vector<double>& errors);

// The most unknowns that are taken on. Higher degrees fill the matrix faster, and so have fewer.
[[nodiscard]] int most_unknowns(int dimension, int degree, int components);

}  // namespace spile::iga
