#pragma once

#include <array>
#include <span>
#include <utility>
#include <vector>

#include "base/box.h"

namespace spile {

// A bounding-volume hierarchy over numbered items, for nearest-item searches.
class BoxTree {
public:
    BoxTree() = default;
    explicit BoxTree(std::span<const Box> items);

    // Calls `visit(item)` for each item whose box is within the reach of `point`, nearer branches first.
    // `visit` returns the squared reach from then on, so a search narrows as it finds better items.
    template <class Visit>
    void search(const Vec3& point, double squared_reach, Visit&& visit) const {
        if (nodes_.empty()) {
            return;
        }
        std::array<Pending, 64> pending;
        int size = 0;
        pending[size++] = {0, nodes_[0].box.squared_distance_to(point)};
        while (size > 0) {
            const Pending next = pending[--size];
            if (next.squared_distance > squared_reach) {
                continue;
            }
            const Node& node = nodes_[next.node];
            if (node.item >= 0) {
                squared_reach = visit(node.item);
                continue;
            }
            Pending nearer{next.node + 1, nodes_[next.node + 1].box.squared_distance_to(point)};
            Pending farther{node.second_child, nodes_[node.second_child].box.squared_distance_to(point)};
            if (farther.squared_distance < nearer.squared_distance) {
                std::swap(nearer, farther);
            }
            pending[size++] = farther;
            pending[size++] = nearer;
        }
    }

private:
    struct Node {
        Box box;
        int item = -1;
        int second_child = -1;  // the first child is the next node
    };
    struct Pending {
        int node;
        double squared_distance;
    };

    void add_subtree(std::span<const Box> boxes, std::span<int> items);

    std::vector<Node> nodes_;
};

}  // namespace spile
