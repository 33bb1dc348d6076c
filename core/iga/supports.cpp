#include "iga/supports.h"

#include <algorithm>
#include <map>
#include <numeric>

#include <fmt/core.h>

#include "base/box.h"
#include "base/input_error.h"
#include "iga/formulas.h"

namespace spile::iga {
namespace {

using enum Condition::Type;

constexpr double turning_penalty = 1e4;  // times the bending stiffness over the element's width
constexpr double least_hold = 0.01;      // directions within about 8 degrees hold a node as one

// The directions along which a node is held, and how far, as a least-squares problem.
struct Hold {
    std::vector<double> matrix = std::vector<double>(9);
    Vec3 side{};

    void add(const Vec3& direction, double value) {
        for (int k = 0; k < 9; ++k) {
            matrix[k] += direction[k / 3] * direction[k % 3];
        }
        side += direction * value;
    }

    [[nodiscard]] Unknowns::Node node(int components) {
        for (int axis = components; axis < 3; ++axis) {
            matrix[4 * axis] += 1.0;
        }
        const Eigenpairs pairs = eigenpairs(matrix, 3);
        Unknowns::Node node;
        for (int k = 0; k < 3; ++k) {
            const Vec3 axis{pairs.vectors[k][0], pairs.vectors[k][1], pairs.vectors[k][2]};
            if (pairs.values[k] < least_hold) {
                node.axes[node.count++] = axis;
            } else {
                node.known += axis * (dot(axis, side) / pairs.values[k]);
            }
        }
        return node;
    }
};

// How firmly the supports resist each rigid motion of each separate piece: three shifts, then three turns.
class Restraint {
public:
    explicit Restraint(const Model& model) : size_(model.size()), pieces_(model.spaces().size()) {
        std::iota(pieces_.begin(), pieces_.end(), 0);
        for (const Join& join : model.joins()) {
            const auto [kept, merged] = std::minmax({pieces_[join.first.patch], pieces_[join.second.patch]});
            std::replace(pieces_.begin(), pieces_.end(), merged, kept);
        }
        for (const int piece : pieces_) {
            matrices_[piece].resize(36);
        }
        centre_ = bounding_box(model.spaces().front().points).centre();
    }

    void hold(int patch, const Vec3& point, const Vec3& direction) {
        add(patch, direction, cross(point - centre_, direction) / size_);
    }
    void hold_turning(int patch, const Vec3& axis) { add(patch, {}, axis); }

    void report(int components, Supports& supports) const {
        const std::vector<int> motions =
            components == 3 ? std::vector{0, 1, 2, 3, 4, 5} : (components == 2 ? std::vector{0, 1, 5} : std::vector{0});
        for (const auto& [piece, all] : matrices_) {
            std::vector<double> matrix;
            for (const int row : motions) {
                for (const int column : motions) {
                    matrix.push_back(all[6 * row + column]);
                }
            }
            const Eigenpairs pairs = eigenpairs(matrix, static_cast<int>(motions.size()));
            const double least = 1e-12 * pairs.values.back();
            const auto count =
                std::count_if(pairs.values.begin(), pairs.values.end(), [&](double value) { return value <= least; });
            supports.free_motions += static_cast<int>(count);
            if (count > 0) {
                std::array<Vec3, 2> motion;
                for (std::size_t k = 0; k < motions.size(); ++k) {
                    motion[motions[k] / 3][motions[k] % 3] = pairs.vectors.front()[k];
                }
                supports.free_motion =
                    (matrices_.size() == 1
                         ? "the body"
                         : fmt::format("patch {}, which is not joined to all the others,", piece + 1)) +
                    (pairs.values.back() <= 0.0 ? " has no support" : " can " + motion_text(motion[0], motion[1]));
            }
        }
    }

private:
    static std::string motion_text(const Vec3& shift, const Vec3& turn) {
        const bool turns = norm(turn) > 1e-6;
        const Vec3 way = normalized(turns ? turn : shift);
        std::string direction = coordinates_text(way);
        for (int axis = 0; axis < 3; ++axis) {
            direction = std::abs(way[axis]) > 0.9999 ? std::string(1, "xyz"[axis]) : direction;
        }
        return (turns ? "turn about " : "slide along ") + direction;
    }

    void add(int patch, const Vec3& shift, const Vec3& turn) {
        const std::array row{shift.x, shift.y, shift.z, turn.x, turn.y, turn.z};
        std::vector<double>& matrix = matrices_[pieces_[patch]];
        for (int k = 0; k < 36; ++k) {
            matrix[k] += row[k / 6] * row[k % 6];
        }
    }

    double size_;
    Vec3 centre_;
    std::vector<int> pieces_;
    std::map<int, std::vector<double>> matrices_;
};

// The control values that come nearest to the condition's formulas on its cells, by least squares.
std::vector<Vec3> projected(const Model& model, const std::vector<Cell>& cells, const std::map<int, Vec3>& nodes,
                            Formulas& formulas) {
    std::vector<Unknowns::Node> all(model.node_count());
    for (const auto& [node, normal] : nodes) {
        all[node].count = 3;
    }
    const Unknowns unknowns(std::move(all));
    // By parameter and not by length, since a side may have shrunk to a point.
    Integral mass = mass_integral(cells, 3, 1.0);
    mass.rows = [rows = mass.rows](const Shapes& shapes, std::span<Vec3> out) {
        rows(shapes, out);
        return 1.0;
    };
    System system = assemble(model, unknowns, std::span(&mass, 1));
    for (const Cell& cell : cells) {
        const std::vector<int> own = model.nodes_of(cell);
        model.integrate(cell, 0, [&](const Shapes& shapes, double weight) {
            const Vec3 value = formulas.vector_at(shapes);
            for (std::size_t a = 0; a < own.size(); ++a) {
                for (int k = 0; k < unknowns.nodes[own[a]].count; ++k) {
                    system.side[unknowns.nodes[own[a]].first + k] += weight * shapes.values[a] * value[k];
                }
            }
        });
    }
    solve(system.matrix, system.side);
    return unknowns.values_of(system.side);
}

class Supporter {
public:
    Supporter(const Problem& problem, const Model& model, const Energy& energy)
        : problem_(problem), model_(model), energy_(energy), restraint_(model) {}

    void add_support(const Condition& condition) {
        const std::vector<Cell> cells = model_.cells_at(condition.place);
        std::vector<Vec3> directions;
        for (int axis = 0; axis < energy_.components() && condition.type != Sliding; ++axis) {
            if (condition.values.empty() || (axis < std::ssize(condition.values) && condition.values[axis] != "free")) {
                directions.emplace_back()[axis] = 1.0;
            }
        }
        const bool stops_turning = problem_.physics == Physics::Shell &&
                                   (condition.type == Fixed || condition.type == Sliding) &&
                                   (cells.front().at.x == Cell::free) != (cells.front().at.y == Cell::free);
        std::map<int, Vec3> normals;  // of each node that acts here: its function's mean of the side's normal
        for (const Cell& cell : cells) {
            const std::vector<int> nodes = model_.nodes_of(cell);
            model_.integrate(cell, 0, [&](const Shapes& shapes, double weight) {
                for (std::size_t a = 0; a < nodes.size(); ++a) {
                    if (std::abs(shapes.values[a]) > (condition.place.point ? 1e-6 : 1e-13)) {
                        normals[nodes[a]] += shapes.normal * (shapes.values[a] * shapes.measure * weight);
                    }
                }
                for (const Vec3& direction : condition.type == Sliding ? std::vector{shapes.normal} : directions) {
                    restraint_.hold(cell.patch, shapes.point, direction);
                }
                restraint_.hold_turning(cell.patch, stops_turning ? cross(shapes.tangents[2], shapes.normal) : Vec3{});
            });
        }
        if (condition.place.point && normals.size() > 1) {
            throw InputError(fmt::format("the support \"{}\" is not at a patch's corner", condition_text(condition)),
                             "Hold a corner or a side, or split the patch there");
        }
        Formulas formulas(problem_, condition.values);
        const std::vector<Vec3> values = condition.values.empty() ? std::vector<Vec3>(model_.node_count())
                                                                  : projected(model_, cells, normals, formulas);
        for (const auto& [node, normal] : normals) {
            for (const Vec3& direction : condition.type == Sliding ? std::vector{normalized(normal)} : directions) {
                holds_[node].add(direction, dot(values[node], direction));
            }
        }
        if (stops_turning) {
            springs_.push_back({cells, 1,
                                [stiffness = turning_penalty * energy_.bending_stiffness()](const Shapes& shapes,
                                                                                            std::span<Vec3> rows) {
                                    for (std::size_t a = 0; a < rows.size(); ++a) {
                                        rows[a] = shapes.tangents[2] * dot(shapes.gradient(a), shapes.normal);
                                    }
                                    return shapes.jacobian > 0.0
                                               ? stiffness * shapes.measure * shapes.measure / shapes.jacobian
                                               : 0.0;
                                }});
        }
    }

    void add_convection(const Condition& condition) {
        Integral film = mass_integral(model_.cells_at(condition.place), 1, 1e-6 * breadth_at(condition.place, energy_));
        film.is_serial = true;
        film.rows = [rows = film.rows, formulas = std::make_shared<Formulas>(problem_, condition.values)](
                        const Shapes& shapes, std::span<Vec3> out) {
            const double coefficient = formulas->at(shapes)[0];
            if (!(coefficient > 0.0)) {
                throw InputError("a convection coefficient is not above zero", "Correct it");
            }
            return coefficient * rows(shapes, out);
        };
        for (const Cell& cell : film.cells) {
            restraint_.hold(cell.patch, {}, {1, 0, 0});
        }
        springs_.push_back(std::move(film));
    }

    Supports finish() {
        std::vector<Unknowns::Node> nodes(model_.node_count(), {.count = energy_.components()});
        for (auto& [node, hold] : holds_) {
            nodes[node] = hold.node(energy_.components());
        }
        Supports supports{Unknowns(std::move(nodes)), std::move(springs_), 0, {}};
        restraint_.report(energy_.components(), supports);
        return supports;
    }

private:
    const Problem& problem_;
    const Model& model_;
    const Energy& energy_;
    Restraint restraint_;
    std::map<int, Hold> holds_;
    std::vector<Integral> springs_;
};

}  // namespace

Supports supports_of(const Problem& problem, const Model& model, const Energy& energy) {
    Supporter supporter(problem, model, energy);
    for (const Condition& condition : problem.conditions) {
        if (condition.is_support()) {
            supporter.add_support(condition);
        } else if (condition.type == Convection) {
            supporter.add_convection(condition);
        }
    }
    return supporter.finish();
}

}  // namespace spile::iga
