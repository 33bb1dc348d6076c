#include "form/gaussian_filter.h"

#include <array>
#include <numbers>
#include <utility>

#include "base/box.h"
#include "base/input_error.h"
#include "base/number_text.h"

// The points are shared out to the nodes of a fine raster, which is blurred one way and then the other, and read back.
namespace spile {
namespace {

struct Sum {
    double height = 0.0;
    double weight = 0.0;
};

class Axis {
public:
    Axis(double low, double length, double cutoff, bool is_closed, int most_nodes) : low_(low), is_closed_(is_closed) {
        constexpr double nodes_per_sigma = 40.0;
        constexpr double unfiltered_nodes = 256.0;
        const double sigma = cutoff * std::sqrt(std::numbers::ln2 / 2.0) / std::numbers::pi;
        const double wanted = cutoff > 0.0 ? nodes_per_sigma * length / sigma : unfiltered_nodes;
        const int steps = length > 0.0 ? static_cast<int>(std::clamp<double>(wanted, 8.0, most_nodes)) : 1;
        count_ = is_closed ? steps : steps + 1;
        scale_ = length > 0.0 ? steps / length : 0.0;
        if (cutoff == 0.0 || length == 0.0) {
            return;
        }
        if (sigma * scale_ < 1.0) {
            throw InputError("a cutoff of " + rounded_text(cutoff) + " mm is too short for a feature this large",
                             "Use one of at least " + rounded_up_text(cutoff / (sigma * scale_), 2) + " mm");
        }
        // Sharing out and reading back each blur by a sixth of a squared step.
        const double variance = sigma * sigma * scale_ * scale_ - 1.0 / 3.0;
        for (int k = 1; k <= std::min(5.0 * sigma * scale_, 3.0 * steps); ++k) {
            weights_.push_back(std::exp(-0.5 * k * k / variance));
        }
    }

    [[nodiscard]] int count() const { return count_; }

    struct Share {
        int node;
        double weight;
    };

    [[nodiscard]] std::array<Share, 2> shares_of(double value) const {
        const double place = (value - low_) * scale_;
        const int node = std::min(static_cast<int>(place), is_closed_ ? count_ - 1 : count_ - 2);
        return {{{node, 1.0 - (place - node)}, {(node + 1) % count_, place - node}}};
    }

    // Along the line of nodes that starts at `first`. Empty nodes cost nothing.
    void blur(std::vector<Sum>& sums, std::size_t first, std::size_t stride) const {
        const int reach = static_cast<int>(weights_.size()) - 1;
        std::vector<Sum> line(count_ + 2 * reach);
        for (int node = 0; node < count_; ++node) {
            const Sum source = std::exchange(sums[first + node * stride], {});
            for (int k = -reach; k <= reach && source.weight > 0.0; ++k) {
                line[node + reach + k].height += weights_[std::abs(k)] * source.height;
                line[node + reach + k].weight += weights_[std::abs(k)] * source.weight;
            }
        }
        for (int node = is_closed_ ? -reach : 0; node < count_ + (is_closed_ ? reach : 0); ++node) {
            Sum& target = sums[first + (node % count_ + count_) % count_ * stride];
            target = {target.height + line[node + reach].height, target.weight + line[node + reach].weight};
        }
    }

private:
    double low_;
    bool is_closed_;
    int count_;
    double scale_;
    std::vector<double> weights_{1.0};
};

}  // namespace

std::vector<double> gaussian_filtered(std::span<const Vec3> places, const Cutoffs& cutoffs) {
    const Box box = bounding_box(places);
    const Vec3 size = box.high - box.low;
    const int most_along_s = size.y == 0.0 ? 1 << 20 : (cutoffs.along_t > 0.0 ? 1 << 11 : 1 << 14);
    const Axis s(box.low.x, cutoffs.period.value_or(size.x), cutoffs.along_s, cutoffs.period.has_value(), most_along_s);
    const Axis t(box.low.y, size.y, cutoffs.along_t, false, 1 << 11);
    std::vector<Sum> sums(static_cast<std::size_t>(s.count()) * t.count());
    const auto for_each_node = [&](const Vec3& place, auto&& visit) {
        for (const Axis::Share& column : s.shares_of(place.x)) {
            for (const Axis::Share& row : t.shares_of(place.y)) {
                visit(sums[column.node * t.count() + row.node], column.weight * row.weight);
            }
        }
    };
    for (const Vec3& place : places) {
        for_each_node(place, [&](Sum& sum, double share) { sum = {sum.height + share * place.z, sum.weight + share}; });
    }
    for (int column = 0; column < s.count(); ++column) {
        t.blur(sums, column * t.count(), 1);
    }
    for (int row = 0; row < t.count(); ++row) {
        s.blur(sums, row, t.count());
    }
    std::vector<double> heights;
    heights.reserve(places.size());
    for (const Vec3& place : places) {
        Sum total;
        for_each_node(place, [&](const Sum& sum, double share) {
            total = {total.height + share * sum.height, total.weight + share * sum.weight};
        });
        heights.push_back(total.height / total.weight);
    }
    return heights;
}

}  // namespace spile
