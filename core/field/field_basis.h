#pragma once

#include <array>
#include <span>
#include <vector>

#include "field/field.h"

namespace spile {

// The degree + 1 functions of an axis that act at one place, from index `first` on.
struct AxisWeights {
    int first = 0;
    std::array<double, 4> values{};
};

// An axis as a polynomial for each span and function, for quick evaluation.
class AxisTable {
public:
    explicit AxisTable(const FieldAxis& axis);

    [[nodiscard]] AxisWeights at(double t) const;
    [[nodiscard]] AxisWeights derivative_at(double t, int order) const;

private:
    struct Span {
        double start;
        int first;
        std::array<std::array<double, 4>, 4> powers;  // [power of t - start][function]
    };

    [[nodiscard]] const Span& span_at(double t) const;

    double low_;
    double high_;
    double buckets_per_unit_ = 0.0;
    std::vector<Span> spans_;
    std::vector<int> buckets_;  // a span near each of equal parts of the range
};

// The functions that act at one place. A field's value is the sum of weights[i] * coefficients[indices[i]].
struct BasisVector {
    std::vector<int> indices{};  // rising
    std::vector<double> weights{};
};

// The products of one function from each axis.
class FieldBasis {
public:
    explicit FieldBasis(std::vector<FieldAxis> axes);

    [[nodiscard]] const std::vector<FieldAxis>& axes() const { return axes_; }
    [[nodiscard]] int count() const { return count_; }

    // Replaces `vector`, reusing its memory.
    void vector_at(std::span<const double> at, BasisVector& vector) const;

    // Calls visit(row, column, integral) for each pair of overlapping functions with column <= row. The integral is
    // over the range, of the product of their derivatives of order orders[k] by each variable k.
    template <class Visit>
    void for_each_product(std::span<const int> orders, const Visit& visit) const {
        std::vector<std::vector<Products>> tables;
        tables.reserve(axes_.size());
        for (std::size_t k = 0; k < axes_.size(); ++k) {
            tables.push_back(axis_products(k, orders[k]));
        }
        visit_products(tables, 0, 0, 0, 1.0, visit);
    }

private:
    using Products = std::array<double, 7>;  // of one function with those from three before it to three after

    [[nodiscard]] std::vector<Products> axis_products(std::size_t k, int order) const;

    template <class Visit>
    void visit_products(const std::vector<std::vector<Products>>& tables, std::size_t k, int row, int column,
                        double product, const Visit& visit) const {
        if (k == tables.size()) {
            visit(row, column, product);
            return;
        }
        const int count = axes_[k].count();
        for (int i = 0; i < count; ++i) {
            for (int step = -3; step <= (row == column ? 0 : 3); ++step) {
                if (const double factor = tables[k][i][step + 3]; factor != 0.0) {
                    visit_products(tables, k + 1, row * count + i, column * count + i + step, product * factor, visit);
                }
            }
        }
    }

    std::vector<FieldAxis> axes_;
    std::vector<AxisTable> tables_;
    int count_ = 1;
};

struct MatrixEntry {
    int row;
    int column;
    double value;
};

// The non-zero integrals of the products of two basis functions. A constant variable counts as having length 1.
[[nodiscard]] std::vector<MatrixEntry> mass_matrix(const FieldBasis& basis);

}  // namespace spile
