#include "iga/assembly.h"

#include <algorithm>
#include <utility>

#include <Eigen/Core>

#include "base/parallel.h"

namespace spile::iga {
namespace {

SparseMatrix empty_matrix(const Model& model, const Unknowns& unknowns, std::span<const Integral> integrals) {
    std::vector<std::vector<int>> cell_nodes;
    std::vector<std::vector<int>> cells_of(model.node_count());
    for (const Integral& integral : integrals) {
        for (const Cell& cell : integral.cells) {
            for (const int node : cell_nodes.emplace_back(model.nodes_of(cell))) {
                cells_of[node].push_back(static_cast<int>(cell_nodes.size()) - 1);
            }
        }
    }
    SparseMatrix matrix;
    std::vector<int> seen_by(model.node_count(), -1);
    std::vector<int> rows;
    for (int node = 0; node < model.node_count(); ++node) {
        rows.clear();
        for (const int cell : cells_of[node]) {
            for (const int other : cell_nodes[cell]) {
                if (other >= node && std::exchange(seen_by[other], node) != node) {
                    for (int k = 0; k < unknowns.nodes[other].count; ++k) {
                        rows.push_back(unknowns.nodes[other].first + k);
                    }
                }
            }
        }
        std::sort(rows.begin(), rows.end());
        for (int k = 0; k < unknowns.nodes[node].count; ++k) {
            matrix.rows.insert(matrix.rows.end(), rows.begin() + k, rows.end());
            matrix.starts.push_back(static_cast<int>(matrix.rows.size()));
        }
    }
    matrix.values.resize(matrix.rows.size());
    return matrix;
}

// The lower triangle of a cell's matrix. Its last row is that of the known values.
struct Local {
    std::vector<std::pair<int, int>> order;  // each unknown with its local number, rising
    Eigen::MatrixXd matrix;
};

void integrate(const Model& model, const Unknowns& unknowns, const Integral& integral, const Cell& cell, Local& local) {
    const std::vector<int> nodes = model.nodes_of(cell);
    local.order.clear();
    for (const int node : nodes) {
        for (int k = 0; k < unknowns.nodes[node].count; ++k) {
            local.order.emplace_back(unknowns.nodes[node].first + k, local.order.size());
        }
    }
    std::sort(local.order.begin(), local.order.end());
    std::vector<Vec3> rows(nodes.size() * integral.term_count);
    std::vector<double> factors;
    model.integrate(cell, 0, [&](const Shapes& shapes, double weight) {
        const double scale = std::sqrt(weight * integral.rows(shapes, rows));
        for (int term = 0; term < integral.term_count; ++term) {
            double known = 0.0;
            for (std::size_t a = 0; a < nodes.size(); ++a) {
                const Unknowns::Node& node = unknowns.nodes[nodes[a]];
                const Vec3 row = rows[a * integral.term_count + term] * scale;
                known += dot(row, node.known);
                for (int k = 0; k < node.count; ++k) {
                    factors.push_back(dot(row, node.axes[k]));
                }
            }
            factors.push_back(known);
        }
    });
    const long size = std::ssize(local.order) + 1;
    local.matrix.setZero(size, size);
    local.matrix.selfadjointView<Eigen::Lower>().rankUpdate(
        Eigen::Map<const Eigen::MatrixXd>(factors.data(), size, std::ssize(factors) / size));
}

// Only the columns of one share, so that threads never meet. An unknown may stand twice, where a patch joins itself.
void add_columns(const Local& local, int share, int shares, System& system) {
    constexpr int run = 16;
    for (const auto& [column, j] : local.order) {
        if (column / run % shares != share) {
            continue;
        }
        int entry = system.matrix.starts[column];
        for (const auto& [row, i] : local.order) {
            if (row >= column) {
                while (system.matrix.rows[entry] < row) {
                    ++entry;
                }
                system.matrix.values[entry] += local.matrix(std::max(i, j), std::min(i, j));
            }
        }
        system.side[column] -= local.matrix(local.matrix.rows() - 1, j);
    }
}

}  // namespace

Unknowns::Unknowns(std::vector<Node> given) : nodes(std::move(given)) {
    for (Node& node : nodes) {
        node.first = std::exchange(total, total + node.count);
    }
}

std::vector<Vec3> Unknowns::values_of(std::span<const double> solution, bool with_known) const {
    std::vector<Vec3> values(nodes.size());
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        values[node] = with_known ? nodes[node].known : Vec3{};
        for (int k = 0; k < nodes[node].count; ++k) {
            values[node] += nodes[node].axes[k] * solution[nodes[node].first + k];
        }
    }
    return values;
}

Integral mass_integral(std::vector<Cell> cells, int components, double density) {
    return {std::move(cells), components, [=](const Shapes& shapes, std::span<Vec3> rows) {
                for (std::size_t k = 0; k < rows.size(); ++k) {
                    rows[k][static_cast<int>(k % components)] = shapes.values[k / components];
                }
                return density * shapes.measure;
            }};
}

Integral stiffness_integral(const Model& model, const Energy& energy) {
    return {model.cells_at({}), energy.term_count(), [energy](const Shapes& shapes, std::span<Vec3> rows) {
                for (std::size_t function = 0; function < shapes.values.size(); ++function) {
                    energy.rows(shapes, function, rows.subspan(function * energy.term_count()));
                }
                return shapes.measure;
            }};
}

System assemble(const Model& model, const Unknowns& unknowns, std::span<const Integral> integrals,
                const Progress& progress) {
    constexpr int shares = 4;
    System system{empty_matrix(model, unknowns, integrals), std::vector<double>(unknowns.total)};
    std::vector<Local> locals(model.dimension() == 3 ? 32 : 256);
    for (const Integral& integral : integrals) {
        const std::size_t batch = integral.is_serial ? 1 : locals.size();
        for (std::size_t first = 0; first < integral.cells.size(); first += batch) {
            progress.check();
            const std::size_t count = std::min(batch, integral.cells.size() - first);
            for_each_index(count, [&](std::size_t k) {
                integrate(model, unknowns, integral, integral.cells[first + k], locals[k]);
            });
            for_each_index(shares, [&](std::size_t share) {
                for (const Local& local : std::span(locals).first(count)) {
                    add_columns(local, share, shares, system);
                }
            });
        }
    }
    return system;
}

}  // namespace spile::iga
