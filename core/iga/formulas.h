#pragma once

#include "base/expressions.h"
#include "iga/problem.h"
#include "iga/shapes.h"

namespace spile::iga {

// Up to six of a problem's formulas, of the place x, y and z and the normal nx, ny and nz. For one thread at a time.
class Formulas {
public:
    Formulas(const Problem& problem, const std::vector<std::string>& texts)
        : expressions_({"x", "y", "z", "nx", "ny", "nz"}) {
        for (const std::string& definition : problem.definitions) {
            expressions_.define(definition);
        }
        for (const std::string& text : texts) {
            indices_.push_back(expressions_.add(text == "free" ? "0" : text));
        }
    }

    // Zero beyond the last formula.
    [[nodiscard]] std::array<double, 6> at(const Shapes& shapes) {
        expressions_.set(std::array{shapes.point.x, shapes.point.y, shapes.point.z, shapes.normal.x, shapes.normal.y,
                                    shapes.normal.z});
        std::array<double, 6> values{};
        for (std::size_t k = 0; k < indices_.size(); ++k) {
            values.at(k) = expressions_.value(indices_[k]);
        }
        return values;
    }

    [[nodiscard]] Vec3 vector_at(const Shapes& shapes) {
        const std::array<double, 6> values = at(shapes);
        return {values[0], values[1], values[2]};
    }

private:
    Expressions expressions_;
    std::vector<int> indices_;
};

}  // namespace spile::iga
