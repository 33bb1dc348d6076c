#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace spile {

template <class List, class Item>
[[nodiscard]] bool contains(const List& list, const Item& item) {
    return std::find(std::begin(list), std::end(list), item) != std::end(list);
}

// The words with `separator` between them.
template <class Words>
[[nodiscard]] std::string listed(const Words& words, std::string_view separator = ", ") {
    std::string text;
    std::string_view before;
    for (const auto& word : words) {
        text.append(before).append(word);
        before = separator;
    }
    return text;
}

// `index` brought into 0 to count - 1, as round a loop.
[[nodiscard]] constexpr int wrapped_index(int index, int count) {
    return (index % count + count) % count;
}

}  // namespace spile
