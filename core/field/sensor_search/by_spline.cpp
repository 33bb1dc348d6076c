#include "field/sensor_search/by_spline.h"

#include <map>

#include <Eigen/QR>

#include "base/box.h"

namespace spile::sensor_search {
namespace {

using Scored = std::pair<double, Rows>;

class GeneticSearch {
public:
    GeneticSearch(const Layout& layout, const Matrix& values, int count, int seed, const Progress& progress)
        : layout_(layout), values_(values), progress_(progress), count_(count), random_(seed) {}

    // One population soon settles in one basin, so many small ones evolve apart, and then their winners together.
    Rows best() {
        constexpr int most_islands = 200;
        constexpr std::size_t most_trials = 12000;
        std::vector<Rows> winners{even_rows(layout_, count_)};
        for (int island = 0; island < most_islands && errors_.size() < most_trials; ++island) {
            winners.push_back(evolve(std::vector<Rows>(30), 10, 20));
        }
        evolve(winners, 40, 60);
        for (Rows best; best != population_.front().second; select(1)) {
            best = population_.front().second;
            for (int k = 0; k < count_; ++k) {
                for (int step = -nudge; step <= nudge; ++step) {
                    Rows rows = best;
                    rows[k] = moved(rows[k], step);
                    consider(rows);
                }
            }
        }
        return population_.front().second;
    }

private:
    static constexpr int nudge = 3;

    // Tournaments, crossover by a random half of each parent, and mutation by nudges or jumps.
    Rows evolve(const std::vector<Rows>& founders, int size, int generations) {
        population_.clear();
        for (const Rows& founder : founders) {
            consider(founder);
        }
        select(size);
        for (int generation = 0; generation < generations; ++generation) {
            const Index parents = std::ssize(population_);
            const auto tournament = [&] { return std::min({below(random_, parents), below(random_, parents)}); };
            for (int i = 0; i < size; ++i) {
                Rows child = population_[tournament()].second;
                const Rows& other = population_[tournament()].second;
                for (int k = 0; k < count_; ++k) {
                    child[k] = toss() ? child[k] : other[k];
                }
                for (bool mutates = true; mutates; mutates = toss()) {
                    int& gene = child[below(random_, count_)];
                    gene = toss() ? below(random_, values_.rows()) : moved(gene, below(random_, 2 * nudge + 1) - nudge);
                }
                if (below(random_, 4) == 0) {  // along a valley, where no sensor can move alone
                    for (int& gene : child) {
                        gene = moved(gene, below(random_, 3) - 1);
                    }
                }
                consider(child);
            }
            select(size);
        }
        return population_.front().second;
    }

    // Genes that are missing or repeated are made up at random.
    void consider(const Rows& genes) {
        progress_.check();
        const auto [entry, is_new] = errors_.try_emplace(filled(genes, count_, values_.rows(), random_));
        if (is_new) {
            entry->second = spline_misses(layout_, values_, entry->first).squaredNorm();
        }
        population_.emplace_back(entry->second, entry->first);
    }

    // Parents and children compete for places, with no duplicates.
    void select(std::size_t size) {
        std::sort(population_.begin(), population_.end());
        population_.erase(std::unique(population_.begin(), population_.end()), population_.end());
        population_.resize(std::min(population_.size(), size));
    }

    bool toss() { return below(random_, 2) == 0; }

    [[nodiscard]] int moved(int row, int step) const {
        return std::clamp(row + step, 0, static_cast<int>(values_.rows()) - 1);
    }

    const Layout& layout_;
    const Matrix& values_;
    const Progress& progress_;
    int count_;
    std::mt19937 random_;
    std::map<Rows, double> errors_;
    std::vector<Scored> population_;
};

}  // namespace

Layout layout_of(const std::vector<Vec3>& places) {
    std::vector<double> along{0.0};
    for (std::size_t i = 1; i < places.size(); ++i) {
        along.push_back(along.back() + distance(places[i - 1], places[i]));
    }
    const Box box = bounding_box(places);
    Layout layout{{}, along.back() <= 4.0 * box.diagonal()};
    for (std::size_t i = 0; i < places.size(); ++i) {
        layout.at.push_back(layout.is_section ? Vec3{along[i] / along.back(), 0.0, 0.0}
                                              : (places[i] - box.low) / box.diagonal());
    }
    return layout;
}

Rows even_rows(const Layout& layout, int count) {
    Rows rows;
    std::vector<double> room(layout.at.size(), 10.0);
    for (int k = 0; k < count; ++k) {
        for (std::size_t i = 0; i < room.size(); ++i) {
            if (layout.is_section) {
                room[i] = -std::abs(layout.at[i].x - (count > 1 ? k / (count - 1.0) : 0.5));
            } else if (k > 0) {
                room[i] = std::min(room[i], distance(layout.at[i], layout.at[rows.back()]));
            }
        }
        for (const int row : rows) {
            room[row] = -10.0;
        }
        rows.push_back(static_cast<int>(std::max_element(room.begin(), room.end()) - room.begin()));
    }
    return sorted(rows);
}

// The least-norm solution has no slope in a direction that the sensors do not span.
Matrix spline_through(const Layout& layout, const Rows& rows, const Matrix& readings) {
    const Index count = std::ssize(rows);
    const int axes = layout.is_section ? 1 : 3;
    Vec3 middle{};
    for (const int row : rows) {
        middle = middle + layout.at[row] / static_cast<double>(count);
    }
    Matrix basis(std::ssize(layout.at), count + 1 + axes);
    for (Index i = 0; i < basis.rows(); ++i) {
        for (Index k = 0; k < count; ++k) {
            const double r = distance(layout.at[i], layout.at[rows[k]]);
            basis(i, k) = r * r * r;
        }
        basis(i, count) = 1.0;
        for (int axis = 0; axis < axes; ++axis) {
            basis(i, count + 1 + axis) = layout.at[i][axis] - middle[axis];
        }
    }
    Matrix system = Matrix::Zero(basis.cols(), basis.cols());
    system.topRows(count) = rows_of(basis, rows);
    system.bottomLeftCorner(1 + axes, count) = system.topRightCorner(count, 1 + axes).transpose();
    Matrix wanted = Matrix::Zero(basis.cols(), readings.cols());
    wanted.topRows(count) = readings;
    const Matrix coefficients = system.completeOrthogonalDecomposition().solve(wanted);
    return basis * coefficients;
}

Matrix spline_misses(const Layout& layout, const Matrix& values, const Rows& rows) {
    return spline_through(layout, rows, rows_of(values, rows)) - values;
}

Rows evolved_rows(const Layout& layout, const Matrix& values, int count, int seed, const Progress& progress) {
    return GeneticSearch(layout, values, count, seed, progress).best();
}

}  // namespace spile::sensor_search
