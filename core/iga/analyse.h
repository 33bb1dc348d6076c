#pragma once

#include "base/progress.h"
#include "iga/problem.h"

// Isogeometric analysis (docs/analysis.md).
namespace spile {

struct Solution {
    Problem problem;
    std::vector<Patch> patches;  // as refined

    // The displacements, or each mode's shape, at the functions of one patch after another. A temperature is an x.
    // A mode's largest control value has length 1.
    std::vector<std::vector<Vec3>> fields;
    std::vector<double> frequencies;  // Hz
};

// One solve on the way to the last. Errors are in the energy norm, over the solution's own.
struct Refinement {
    int unknowns = 0;
    int elements = 0;
    double energy = 0.0;  // N mm
    double estimated_error = 0.0;
    std::optional<double> exact_error{};
};

struct Analysed {
    Solution solution;
    std::vector<Refinement> history;
    std::vector<std::string> warnings;
};

// Throws `InputError`, naming the cause, for a body that is not held, an inverted patch or a problem that is too large.
[[nodiscard]] Analysed analyse(const Problem& problem, const Progress& progress = {});

}  // namespace spile
