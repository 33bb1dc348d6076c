#pragma once

#include <array>
#include <optional>

#include "cam/program.h"
#include "cam/reading/words.h"

namespace spile {

// Parts of the control's state, as bits. A move is rewritten only while none that it depends on is in doubt.
namespace state {
inline constexpr unsigned x = 1U << 0U;
inline constexpr unsigned y = 1U << 1U;
inline constexpr unsigned z = 1U << 2U;
inline constexpr unsigned position = x | y | z;
inline constexpr unsigned feed = 1U << 3U;
inline constexpr unsigned motion = 1U << 4U;
inline constexpr unsigned plane = 1U << 5U;
inline constexpr unsigned units = 1U << 6U;
inline constexpr unsigned distance = 1U << 7U;
inline constexpr unsigned centres = 1U << 8U;

// ModalState under which the coordinates are not the tool's path, or the blocks are not free to merge.
inline constexpr unsigned compensation = 1U << 9U;
inline constexpr unsigned inverse_time = 1U << 10U;
inline constexpr unsigned polar = 1U << 11U;
inline constexpr unsigned rotation = 1U << 12U;
inline constexpr unsigned scaling = 1U << 13U;
inline constexpr unsigned mirror = 1U << 14U;
inline constexpr unsigned wrapped = 1U << 15U;
inline constexpr unsigned diameter = 1U << 16U;
inline constexpr unsigned modal_macro = 1U << 17U;
inline constexpr unsigned tool_tip = 1U << 18U;
}  // namespace state

// What one block of G-code says, whatever came before it.
struct IsoBlock {
    std::array<const Word*, 26> words{};  // by letter, but for G and M
    std::optional<Motion> motion{};
    std::optional<ArcPlane> plane{};
    std::optional<bool> inches{};
    std::optional<bool> relative{};
    std::optional<bool> absolute_centres{};
    std::optional<bool> feed_per_turn{};
    std::optional<bool> high_speed{};
    unsigned starts = 0;  // modes, as bits of the state
    unsigned ends = 0;
    unsigned unsettles = 0;  // what it puts in doubt before it moves

    int spline_code = 0;  // 62, 50 or 51 for G06.2, G5 or G5.1; -1 for BSPLINE
    std::optional<double> spline_degree{};
    std::optional<double> spline_weight{};
    std::optional<double> spline_interval{};

    bool has_other_words = false;  // beside a move's own
    bool has_other_axes = false;
    bool takes_axes = false;  // its axis words are no move that we follow, as in G28 or G92
    bool is_opaque = false;   // holds a macro or an unknown code
    bool changes_flow = false;
    bool jumps_anywhere = false;
    std::vector<int> jump_targets{};

    [[nodiscard]] const Word* operator[](char letter) const { return words[letter - 'A']; }
    [[nodiscard]] double number(char letter, double otherwise = 0.0) const {
        return (*this)[letter] != nullptr ? (*this)[letter]->number : otherwise;
    }
    [[nodiscard]] bool has_any(std::string_view letters) const {
        return std::any_of(letters.begin(), letters.end(), [this](char letter) { return (*this)[letter] != nullptr; });
    }
};

// The result points into `line`.
[[nodiscard]] IsoBlock parse_iso_block(const WordLine& line);

}  // namespace spile
