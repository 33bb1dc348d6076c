#include "iga/extraction.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace spile::iga {
namespace {

// Bernstein coefficient k is the blossom at the span's start, degree - k times, and its end, k times.
int add_row(const LocalKnots& spline, double from, double to, std::vector<double>& coefficients) {
    const int start = static_cast<int>(coefficients.size());
    const int degree = static_cast<int>(spline.values.size()) - 2;
    std::array<double, Knots::max_degree> arguments{};
    arguments.fill(from);
    for (int k = 0; k <= degree; ++k) {
        std::fill_n(arguments.begin(), k, to);
        coefficients.push_back(spline.blossom(std::midpoint(from, to), arguments.data()));
    }
    return start;
}

// Multiplies out the linear factors of the polynomial that is 1 at one of the even nodes and 0 at the others.
int add_lagrange_row(int node, int degree, std::vector<double>& coefficients) {
    std::vector<double> row{1.0};
    for (int other = 0; other <= degree; ++other) {
        if (other != node) {
            const int order = static_cast<int>(row.size());
            row.push_back(0.0);
            for (int k = order; k >= 0; --k) {
                row[k] = ((order - k) * row[k] * -other + (k > 0 ? k * row[k - 1] * (degree - other) : 0.0)) /
                         (order * (node - other));
            }
        }
    }
    coefficients.insert(coefficients.end(), row.begin(), row.end());
    return static_cast<int>(coefficients.size() - row.size());
}

// One direction of a tensor product. A span's rows follow each other, as its functions do.
struct Axis {
    struct Span {
        double low;
        double high;
        int first_function;
        int first_row;
    };
    std::vector<Span> spans{{0.0, 1.0, 0, 0}};
    int count = 1;
};

Extraction begun(const Patch& patch) {
    Extraction result{.dimension = dimension_of(patch), .high = {1, 1, 1}};
    for (int axis = 0; axis < result.dimension; ++axis) {
        result.degrees[axis] = knots_of(patch, axis).degree();
        result.low[axis] = knots_of(patch, axis).start();
        result.high[axis] = knots_of(patch, axis).end();
    }
    return result;
}

void add_products(const std::array<Axis, 3>& axes, Extraction& result) {
    const auto [p, q, r] = result.degrees;
    for (const Axis::Span& w : axes[2].spans) {
        for (const Axis::Span& u : axes[0].spans) {
            for (const Axis::Span& v : axes[1].spans) {
                Extraction::Element element{{u.low, v.low, w.low}, {u.high, v.high, w.high}, {}};
                element.uses.reserve(static_cast<std::size_t>(p + 1) * (q + 1) * (r + 1));
                for (int k = 0; k <= r; ++k) {
                    for (int i = 0; i <= p; ++i) {
                        for (int j = 0; j <= q; ++j) {
                            const int row = (w.first_function + k) * axes[0].count + u.first_function + i;
                            element.uses.push_back(
                                {row * axes[1].count + v.first_function + j,
                                 {u.first_row + i * (p + 1), v.first_row + j * (q + 1), w.first_row + k * (r + 1)}});
                        }
                    }
                }
                result.elements.push_back(std::move(element));
            }
        }
    }
}

// A blend's knot line may run on into a cell, which then holds several elements.
void add_cell(const TMesh& mesh, const TMesh::Cell& cell, Extraction& result) {
    std::array<std::vector<double>, 2> cuts;
    for (int axis = 0; axis < 2; ++axis) {
        std::set<double> knots{cell.low[axis], cell.high[axis]};
        for (const int blend : cell.blends) {
            for (const double knot : mesh.blends()[blend][axis].values) {
                knots.insert(std::clamp(knot, cell.low[axis], cell.high[axis]));
            }
        }
        cuts[axis].assign(knots.begin(), knots.end());
    }
    for (std::size_t i = 1; i < cuts[0].size(); ++i) {
        for (std::size_t j = 1; j < cuts[1].size(); ++j) {
            const Vec3 low{cuts[0][i - 1], cuts[1][j - 1], 0.0};
            const Vec3 high{cuts[0][i], cuts[1][j], 1.0};
            result.elements.push_back({low, high, {}});
            for (const int blend : cell.blends) {
                const auto& [u, v] = mesh.blends()[blend];
                if (u.values.front() < high.x && u.values.back() > low.x && v.values.front() < high.y &&
                    v.values.back() > low.y) {
                    result.elements.back().uses.push_back({blend,
                                                           {add_row(u, low.x, high.x, result.coefficients),
                                                            add_row(v, low.y, high.y, result.coefficients), 0}});
                }
            }
        }
    }
}

}  // namespace

Extraction extract(const Patch& patch) {
    Extraction result = begun(patch);
    result.points = points_of(patch);
    result.weights = weights_of(patch);
    if (const auto* spline = std::get_if<TSpline>(&patch)) {
        for (const TMesh::Cell& cell : spline->mesh().cells()) {
            add_cell(spline->mesh(), cell, result);
        }
        return result;
    }
    std::array<Axis, 3> axes;
    for (int axis = 0; axis < result.dimension; ++axis) {
        const Knots& knots = knots_of(patch, axis);
        axes[axis] = {{}, knots.count()};
        for (int span = knots.degree(); span < knots.count(); ++span) {
            if (knots[span] < knots[span + 1]) {
                const int first = span - knots.degree();
                axes[axis].spans.push_back(
                    {knots[span], knots[span + 1], first, static_cast<int>(result.coefficients.size())});
                for (auto start = knots.values().begin() + first; start <= knots.values().begin() + span; ++start) {
                    add_row({{start, start + knots.degree() + 2}}, knots[span], knots[span + 1], result.coefficients);
                }
            }
        }
    }
    add_products(axes, result);
    return result;
}

Extraction extract_lagrange(const Patch& patch, int degree) {
    Extraction result = begun(patch);
    for (int node = 0; node <= degree; ++node) {
        add_lagrange_row(node, degree, result.coefficients);
    }
    std::array<Axis, 3> axes;
    std::array<std::vector<double>, 3> fractions{{{0.0}, {0.0}, {0.0}}};
    for (int axis = 0; axis < result.dimension; ++axis) {
        const std::vector<double> breaks = knots_of(patch, axis).breaks();
        result.degrees[axis] = degree;
        axes[axis].spans.clear();
        for (int span = 0; span + 1 < std::ssize(breaks); ++span) {
            axes[axis].spans.push_back({breaks[span], breaks[span + 1], span * degree, 1});
            for (int node = 1; node <= degree; ++node) {
                const double t = std::lerp(breaks[span], breaks[span + 1], static_cast<double>(node) / degree);
                fractions[axis].push_back((t - breaks.front()) / (breaks.back() - breaks.front()));
            }
        }
        axes[axis].count = static_cast<int>(fractions[axis].size());
    }
    for (const double w : fractions[2]) {
        for (const double u : fractions[0]) {
            for (const double v : fractions[1]) {
                result.points.push_back(point_at_fractions(patch, {u, v, w}));
            }
        }
    }
    result.weights.assign(result.points.size(), 1.0);
    add_products(axes, result);
    return result;
}

}  // namespace spile::iga
