#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>

namespace spile {

template <class List, class Item>
[[nodiscard]] bool contains(const List& list, const Item& item) {
    return std::find(std::begin(list), std::end(list), item) != std::end(list);
}

// Each item's word, with `separator` between them.
template <class Items, class WordOf>
[[nodiscard]] std::string listed_by(const Items& items, const WordOf& word_of, std::string_view separator = ", ") {
    std::string text;
    std::string_view before;
    for (const auto& item : items) {
        text.append(before).append(std::invoke(word_of, item));
        before = separator;
    }
    return text;
}

template <class Words>
[[nodiscard]] std::string listed(const Words& words, std::string_view separator = ", ") {
    return listed_by(words, std::identity(), separator);
}

// `index` brought into 0 to count - 1, as round a loop.
[[nodiscard]] constexpr int wrapped_index(int index, int count) {
    return (index % count + count) % count;
}

}  // namespace spile
