#pragma once

#include <functional>

#include "iga/algebra.h"
#include "iga/energy.h"
#include "iga/model.h"

namespace spile::iga {

// Each node's value is `known` plus an unknown amount along each of its axes. Supports take axes away.
struct Unknowns {
    struct Node {
        int count = 0;
        std::array<Vec3, 3> axes{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
        Vec3 known{};
        int first = 0;
    };

    // Numbers the unknowns.
    explicit Unknowns(std::vector<Node> given);

    [[nodiscard]] std::vector<Vec3> values_of(std::span<const double> solution, bool with_known = true) const;

    std::vector<Node> nodes;
    int total = 0;
};

// An integral of a sum of squares, each linear in the control values.
struct Integral {
    std::vector<Cell> cells;
    int term_count;

    // Fills in each function's vectors in turn, as `Energy::rows` does, and returns what the measure is at that point.
    std::function<double(const Shapes& shapes, std::span<Vec3> rows)> rows;
    bool is_serial = false;  // `rows` may not be called from two threads at once
};

// The integral of the square of the value, times `density`.
[[nodiscard]] Integral mass_integral(std::vector<Cell> cells, int components, double density);
[[nodiscard]] Integral stiffness_integral(const Model& model, const Energy& energy);

struct System {
    SparseMatrix matrix{};
    std::vector<double> side{};  // what the known values contribute to the right-hand side
};

// The one assembly loop. Its sums are in the same order on any number of threads.
[[nodiscard]] System assemble(const Model& model, const Unknowns& unknowns, std::span<const Integral> integrals,
                              const Progress& progress = {});

}  // namespace spile::iga
