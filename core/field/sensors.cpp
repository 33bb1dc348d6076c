#include "field/sensors.h"

#include <algorithm>
#include <array>
#include <map>
#include <random>
#include <set>

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/QR>
#include <fmt/core.h>

#include "base/box.h"
#include "base/input_error.h"

namespace spile {
namespace {

using Eigen::Index;
using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
using Rows = std::vector<int>;

constexpr int random_draws = 20;

// The standard's distributions differ between libraries; the engine does not.
int below(std::mt19937& random, Index limit) {
    return static_cast<int>(random() % limit);
}

bool has(const Rows& rows, int row) {
    return std::find(rows.begin(), rows.end(), row) != rows.end();
}

Rows sorted(Rows rows) {
    std::sort(rows.begin(), rows.end());
    return rows;
}

// `rows` without repeats, and made up to `count` at random.
Rows filled(const Rows& rows, int count, Index places, std::mt19937& random) {
    std::set<int> unique(rows.begin(), rows.end());
    while (std::ssize(unique) < count) {
        unique.insert(below(random, places));
    }
    return {unique.begin(), unique.end()};
}

Matrix rows_of(const Matrix& matrix, const Rows& rows) {
    Matrix part(std::ssize(rows), matrix.cols());
    for (Index i = 0; i < part.rows(); ++i) {
        part.row(i) = matrix.row(rows[i]);
    }
    return part;
}

Matrix value_matrix(const Snapshots& snapshots) {
    Matrix values(std::ssize(snapshots.places), std::ssize(snapshots.values));
    for (Index j = 0; j < values.cols(); ++j) {
        std::copy(snapshots.values[j].begin(), snapshots.values[j].end(), values.col(j).data());
    }
    return values;
}

// Where the places lie for a spline and for even spacing, scaled to about 1. Rows that run along a section lie on a
// line, by their distance along it.
struct Layout {
    std::vector<Vec3> at;
    bool is_section = false;
};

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

// At equal steps along a section. Elsewhere each is the farthest from those before it.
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

// The cubic polyharmonic spline through `readings` at `rows`, at every place. On a line it is the natural cubic
// spline. The least-norm solution has no slope in a direction that the sensors do not span.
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

// A snapshot is taken to be `mean`, plus `shapes` times independent numbers of variance 1, plus noise.
struct Modes {
    Vector mean;
    Matrix shapes;  // orthogonal, the strongest first
    double noise;   // a variance
};

Modes modes_of(const Matrix& values, Index most) {
    const Vector mean = values.rowwise().mean();
    const Matrix centred = values.colwise() - mean;
    const auto places = static_cast<double>(values.rows());
    const auto freedom = static_cast<double>(values.cols() - 1);
    const bool is_tall = values.rows() >= values.cols();
    const Matrix tall = is_tall ? centred : Matrix(centred.transpose());
    const Eigen::SelfAdjointEigenSolver<Matrix> solver(Matrix(tall.transpose() * tall));
    const Vector energy = solver.eigenvalues().reverse();
    const Matrix vectors = solver.eigenvectors().rowwise().reverse();
    const Index rank = (energy.array() > 1e-12 * energy[0]).count();
    if (rank == 0) {
        return {mean, Matrix::Zero(values.rows(), 1), 1.0};
    }
    const Index kept = std::min(rank, most);

    // Noise is what the others cannot explain of a snapshot. Its squared distance from their affine hull is the
    // reciprocal of its diagonal element in the Gram matrix's pseudo-inverse.
    double noise = 0.0;
    if (is_tall && rank == values.cols() - 1) {
        const Vector diagonal = vectors.leftCols(rank).cwiseAbs2() * energy.head(rank).cwiseInverse();
        noise = diagonal.cwiseMax(1.0 / energy[0]).cwiseInverse().mean() / (places - freedom + 1.0);
    }
    noise = std::max(
        {noise, energy.tail(energy.size() - kept).sum() / freedom / places, 1e-9 * energy.sum() / freedom / places});

    Matrix shapes = vectors.leftCols(kept);
    if (is_tall) {
        shapes = centred * shapes;
    }
    for (Index j = 0; j < kept; ++j) {
        // Noise adds to every mode's energy. Taking it off keeps the choice from chasing noise.
        shapes.col(j) *=
            std::sqrt(std::max(energy[j] - noise * places, 0.05 * energy[j]) / freedom) / shapes.col(j).norm();
    }
    return {mean, shapes, noise};
}

// The expected departure from the mean at every place, given those at `rows`.
Matrix modes_through(const Modes& modes, const Rows& rows, const Matrix& departures) {
    const Matrix seen = rows_of(modes.shapes, rows);
    Matrix covariance = seen * seen.transpose();
    covariance.diagonal().array() += modes.noise;
    const Matrix solved = covariance.ldlt().solve(departures);
    Matrix field = modes.shapes * Matrix(seen.transpose() * solved);
    for (Index k = 0; k < std::ssize(rows); ++k) {
        field.row(rows[k]) = departures.row(k);
    }
    return field;
}

// The first pivots of the leading `count` modes.
Rows pivot_rows(const Modes& modes, int count) {
    Matrix leading = modes.shapes.leftCols(std::min<Index>(count, modes.shapes.cols())).transpose();
    for (Index j = 0; j < leading.rows(); ++j) {
        leading.row(j).normalize();
    }
    const Eigen::ColPivHouseholderQR<Matrix> qr(leading);
    const int* order = qr.colsPermutation().indices().data();
    return sorted({order, order + count});
}

// The covariance of the modes' amounts once `rows` are read, but for the one at `skipped`.
Matrix doubt_after(const Modes& modes, const Rows& rows, int skipped) {
    Matrix doubt = Matrix::Identity(modes.shapes.cols(), modes.shapes.cols());
    for (const int row : rows) {
        if (row != skipped) {
            const Vector shape = modes.shapes.row(row);
            const Vector gain = doubt * shape;
            doubt -= gain * (gain / (modes.noise + shape.dot(gain))).transpose();
        }
    }
    return doubt;
}

// Moves each sensor in turn to where it most lowers the expected squared error, until none moves. With doubt P and
// the modes' variances D, reading a place whose shapes are f lowers it by f'PDPf / (noise + f'Pf).
Rows exchanged(const Modes& modes, Rows rows, const Progress& progress) {
    constexpr int most_sweeps = 20;
    const Vector variances = modes.shapes.colwise().squaredNorm();
    Rows before;
    for (int sweep = 0; sweep < most_sweeps && rows != before; ++sweep) {
        before = rows;
        Matrix spread = modes.shapes * doubt_after(modes, rows, -1);  // each row is f'P
        for (int& row : rows) {
            progress.check();
            const Matrix doubt = doubt_after(modes, rows, row);
            const auto update = [&](double sign) {
                const Vector shape = modes.shapes.row(row);
                const Vector gain = doubt * shape;
                const Vector reach = modes.shapes * gain * (sign / (modes.noise + shape.dot(gain)));
                spread.noalias() += reach * gain.transpose();
            };
            update(1.0);
            Vector lowered = Vector::Zero(spread.rows());
            Vector unsure = Vector::Constant(spread.rows(), modes.noise);
            for (Index j = 0; j < spread.cols(); ++j) {
                lowered += variances[j] * spread.col(j).cwiseAbs2();
                unsure += spread.col(j).cwiseProduct(modes.shapes.col(j));
            }
            for (int other = 0; other < spread.rows(); ++other) {
                if (lowered[other] / unsure[other] > (1.0 + 1e-6) * lowered[row] / unsure[row] && !has(rows, other)) {
                    row = other;
                }
            }
            update(-1.0);
        }
    }
    return sorted(rows);
}

// About ten counts up to twice the wanted one, which is among them.
std::vector<double> plotted_counts(int count, Index places) {
    const auto most = static_cast<int>(std::min<Index>({2 * Index{count}, places, most_sensors}));
    std::set<int> counts{count};
    for (int i = 1; i <= 10; ++i) {
        counts.insert((most * i + 9) / 10);
    }
    return {counts.begin(), counts.end()};
}

// Gathers each method's squared misses at each count, over all the snapshots.
class Tally {
public:
    Tally(const Snapshots& snapshots, const SensorOptions& options)
        : layout_(layout_of(snapshots.places)),
          options_(options),
          counts_(plotted_counts(options.count, std::ssize(snapshots.places))),
          snapshots_(static_cast<double>(snapshots.values.size())),
          at_places_(Vector::Zero(std::ssize(snapshots.places))) {}

    [[nodiscard]] const Layout& layout() const { return layout_; }
    [[nodiscard]] const std::vector<double>& counts() const { return counts_; }

    // `misses` gives a matrix of them from rows. `pivots` is empty where there are no modes.
    template <class Misses>
    void add(const Rows& chosen, const Rows& pivots, const Misses& misses) {
        const auto count = static_cast<int>(chosen.size());
        const Matrix own = misses(chosen);
        if (count == options_.count) {
            at_places_ += own.rowwise().squaredNorm();
        }
        squares_[0][count] += own.squaredNorm();
        squares_[1][count] += misses(even_rows(layout_, count)).squaredNorm();
        std::mt19937 random(options_.seed);
        for (int draw = 0; draw < random_draws; ++draw) {
            draws_[count][draw] += misses(filled({}, count, own.rows(), random)).squaredNorm();
        }
        if (!pivots.empty()) {
            squares_[3][count] += misses(pivots).squaredNorm();
        }
    }

    // `weights` has a column for each of `rows`.
    [[nodiscard]] SensorChoice choice(const Snapshots& snapshots, const Rows& rows, const Vector& offset,
                                      const Matrix& weights) {
        for (auto& [count, draws] : draws_) {
            std::sort(draws.begin(), draws.end());
            squares_[2][count] = draws[random_draws / 2];
        }
        const Vector errors = (at_places_ / snapshots_).cwiseSqrt();
        SensorChoice result{
            {snapshots.places, rows, {offset.begin(), offset.end()}, {}, {errors.begin(), errors.end()}},
            !squares_[3].empty()};
        for (Index k = 0; k < weights.cols(); ++k) {
            result.plan.weights.emplace_back(weights.col(k).begin(), weights.col(k).end());
        }
        const std::array names{"Chosen", "Evenly spaced", "Random", "Plain pivoted QR"};
        for (std::size_t method = 0; method < names.size() && !squares_[method].empty(); ++method) {
            result.errors.push_back({names[method], counts_});
            for (const auto& [count, sum] : squares_[method]) {
                result.errors.back().y.push_back(std::sqrt(sum / snapshots_ / static_cast<double>(errors.size())));
            }
        }
        return result;
    }

private:
    Layout layout_;
    SensorOptions options_;
    std::vector<double> counts_;
    double snapshots_;
    Vector at_places_;
    std::array<std::map<int, double>, 4> squares_;
    std::map<int, std::array<double, random_draws>> draws_;
};

SensorChoice choose_by_spline(const Snapshots& snapshots, const SensorOptions& options, const Progress& progress) {
    const Matrix values = value_matrix(snapshots);
    Tally tally(snapshots, options);
    Rows best;
    for (const double count : tally.counts()) {
        progress.report(count / (tally.counts().back() + 1.0), "Searching");
        const Rows rows = GeneticSearch(tally.layout(), values, static_cast<int>(count), options.seed, progress).best();
        tally.add(rows, {}, [&](const Rows& tried) { return spline_misses(tally.layout(), values, tried); });
        if (std::ssize(rows) == options.count) {
            best = rows;
        }
    }
    return tally.choice(snapshots, best, Vector::Zero(values.rows()),
                        spline_through(tally.layout(), best, Matrix::Identity(options.count, options.count)));
}

SensorChoice choose_by_modes(const Snapshots& snapshots, const SensorOptions& options, const Progress& progress) {
    const Matrix values = value_matrix(snapshots);
    const Index most_modes = std::max(40, 2 * options.count);
    Tally tally(snapshots, options);

    // Neighbouring moments are alike, so they are left out together.
    const Index folds = std::min<Index>(5, values.cols());
    for (Index fold = 0; fold < folds; ++fold) {
        progress.report(static_cast<double>(fold) / static_cast<double>(folds), "Cross-validating");
        const Index first = fold * values.cols() / folds;
        const Index after = values.cols() - (fold + 1) * values.cols() / folds;
        Matrix known(values.rows(), first + after);
        known.leftCols(first) = values.leftCols(first);
        known.rightCols(after) = values.rightCols(after);
        const Modes modes = modes_of(known, most_modes);
        const Matrix unseen = values.middleCols(first, values.cols() - known.cols()).colwise() - modes.mean;
        for (const double count : tally.counts()) {
            const Rows pivots = pivot_rows(modes, static_cast<int>(count));
            tally.add(exchanged(modes, pivots, progress), pivots, [&](const Rows& rows) -> Matrix {
                return modes_through(modes, rows, rows_of(unseen, rows)) - unseen;
            });
        }
    }
    const Modes modes = modes_of(values, most_modes);
    const Rows rows = exchanged(modes, pivot_rows(modes, options.count), progress);
    const Matrix weights = modes_through(modes, rows, Matrix::Identity(options.count, options.count));
    return tally.choice(snapshots, rows, modes.mean - weights * rows_of(modes.mean, rows), weights);
}

void check(const Snapshots& snapshots, Index count) {
    const Index places = std::ssize(snapshots.places);
    const auto is_usable = [](double value) { return std::abs(value) < 1e30; };
    const auto is_whole = [&](const std::vector<double>& values) {
        return std::ssize(values) == places && std::all_of(values.begin(), values.end(), is_usable);
    };
    if (snapshots.values.empty() || !std::all_of(snapshots.values.begin(), snapshots.values.end(), is_whole) ||
        !std::all_of(snapshots.places.begin(), snapshots.places.end(),
                     [&](const Vec3& place) { return is_usable(distance(place, {})); })) {
        throw InputError("a value is missing or too large",
                         "Give every snapshot a number below 1e30 at every location");
    }
    if (places < 2 || bounding_box(snapshots.places).diagonal() < 1e-12) {
        throw InputError("there are fewer than two different locations", "Give a row for each location");
    }
    if (count < 1 || count > std::min<Index>(places, most_sensors)) {
        throw InputError(fmt::format("{} sensors were asked for, among {} locations", count, places),
                         fmt::format("Give a --count from 1 to {}", std::min<Index>(places, most_sensors)));
    }
}

}  // namespace

SensorChoice choose_sensors(const Snapshots& snapshots, const SensorOptions& options, const Progress& progress) {
    check(snapshots, options.count);
    return std::ssize(snapshots.values) < fewest_snapshots_for_modes ? choose_by_spline(snapshots, options, progress)
                                                                     : choose_by_modes(snapshots, options, progress);
}

double spline_rebuild_error(const Snapshots& snapshots, const std::vector<int>& rows) {
    check(snapshots, std::ssize(rows));
    if (std::any_of(rows.begin(), rows.end(),
                    [&](int row) { return row < 0 || row >= std::ssize(snapshots.places); })) {
        throw InputError("a sensor is at no location", "Give rows of the table");
    }
    const Matrix misses = spline_misses(layout_of(snapshots.places), value_matrix(snapshots), rows);
    return std::sqrt(misses.squaredNorm() / static_cast<double>(misses.size()));
}

std::vector<double> rebuild_field(const SensorPlan& plan, const std::vector<double>& readings) {
    if (readings.size() != plan.rows.size()) {
        throw InputError(fmt::format("there are {} readings for {} sensors", readings.size(), plan.rows.size()),
                         "Give one row for each sensor");
    }
    std::vector<double> field = plan.offset;
    for (std::size_t k = 0; k < readings.size(); ++k) {
        for (std::size_t i = 0; i < field.size(); ++i) {
            field[i] += readings[k] * plan.weights[k][i];
        }
    }
    return field;
}

}  // namespace spile
