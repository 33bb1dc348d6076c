#pragma once

#include "iga/assembly.h"

namespace spile::iga {

// Squares of energy norms, each twice an energy.
struct Estimate {
    double solution = 0.0;
    std::vector<double> errors{};         // of each element, patch after patch
    std::optional<double> exact_error{};  // where the problem gives the true solution
};

// Zienkiewicz and Zhu: the strains are projected onto the model's own functions, which are smoother, and their
// distance from that projection stands for the error. `values` has one for each node.
[[nodiscard]] Estimate estimate(const Problem& problem, const Model& model, const Energy& energy,
                                const std::vector<Vec3>& values, const Progress& progress);

}  // namespace spile::iga
