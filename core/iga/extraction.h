#pragma once

#include "iga/patch.h"

namespace spile::iga {

// A patch's basis after Bézier extraction. On each element, each function is its weight times a product of polynomials
// of u, v and w, over the sum of all such. NURBS, T-splines and Lagrange elements differ only in those polynomials.
struct Extraction {
    struct Use {
        int function;
        std::array<int, 3> rows;  // where each polynomial's Bernstein coefficients start in `coefficients`
    };
    struct Element {
        Vec3 low;  // the parameters at its corners
        Vec3 high;
        std::vector<Use> uses;
    };

    int dimension = 2;
    std::array<int, 3> degrees{};  // 0 for a direction that a surface lacks
    Vec3 low{};
    Vec3 high{};
    std::vector<Vec3> points{};
    std::vector<double> weights{};
    std::vector<double> coefficients{1.0};  // the first serves that direction
    std::vector<Element> elements{};
};

[[nodiscard]] Extraction extract(const Patch& patch);

// An element of that degree on each span, with its nodes on the patch at even parameters.
[[nodiscard]] Extraction extract_lagrange(const Patch& patch, int degree);

}  // namespace spile::iga
