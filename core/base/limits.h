#pragma once

#include <cstddef>

// What is refused at once, before it can use up the memory (docs/limits.md).
namespace spile::limits {

inline constexpr std::size_t file_bytes = 1'000'000'000;
inline constexpr std::size_t unpacked_bytes = 500'000'000;  // of one entry of a zip archive
inline constexpr std::size_t json_bytes = 300'000'000;      // parsed, it takes ten times that
inline constexpr std::size_t points = 20'000'000;
inline constexpr std::size_t table_cells = 100'000'000;
inline constexpr std::size_t program_lines = 10'000'000;
inline constexpr std::size_t knots = 20'000'000;
inline constexpr std::size_t drawn_points = 5'000'000;  // of a drawing, once its blocks are expanded
inline constexpr int nesting = 64;

}  // namespace spile::limits
