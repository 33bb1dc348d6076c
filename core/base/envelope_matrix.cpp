#include "base/envelope_matrix.h"

#include <algorithm>
#include <cmath>

namespace spile {
namespace {

// Four running sums let the processor overlap the additions.
double dot_product(const double* a, const double* b, int count) {
    double sum0 = 0.0;
    double sum1 = 0.0;
    double sum2 = 0.0;
    double sum3 = 0.0;
    int i = 0;
    for (; i + 4 <= count; i += 4) {
        sum0 += a[i] * b[i];
        sum1 += a[i + 1] * b[i + 1];
        sum2 += a[i + 2] * b[i + 2];
        sum3 += a[i + 3] * b[i + 3];
    }
    for (; i < count; ++i) {
        sum0 += a[i] * b[i];
    }
    return (sum0 + sum2) + (sum1 + sum3);
}

}  // namespace

void EnvelopeMatrix::reset(std::span<const int> first_columns) {
    first_.assign(first_columns.begin(), first_columns.end());
    offset_.resize(first_.size());
    long stored = 0;
    for (int row = 0; row < size(); ++row) {
        offset_[row] = stored - first_[row];
        stored += row - first_[row] + 1;
    }
    values_.assign(stored, 0.0);
}

bool EnvelopeMatrix::factorise() {
    EnvelopeMatrix& self = *this;
    for (int row = 0; row < size(); ++row) {
        for (int column = first_[row]; column < row; ++column) {
            const int from = std::max(first_[row], first_[column]);
            const double known = dot_product(&self(row, from), &self(column, from), column - from);
            self(row, column) = (self(row, column) - known) * self(column, column);
        }
        const double* const begin = &self(row, first_[row]);
        const double pivot = self(row, row) - dot_product(begin, begin, row - first_[row]);
        if (!(pivot > 0.0) || !std::isfinite(pivot)) {
            return false;
        }
        self(row, row) = 1.0 / std::sqrt(pivot);
    }
    return true;
}

}  // namespace spile
