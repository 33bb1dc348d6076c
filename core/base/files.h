#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace spile {

// The file's bytes. Throws `InputError` if it is missing, unreadable or a folder.
[[nodiscard]] std::string read_file(const std::filesystem::path& path);

// Writes a temporary file beside `path` and renames it into place, so `path` is never half-written.
// A replaced file keeps its permissions, and a link keeps pointing at it. Throws `InputError` on failure.
void write_file(const std::filesystem::path& path, std::string_view bytes);

// Such as ".csv", whatever its case in `path`.
[[nodiscard]] std::string lower_case_extension(const std::filesystem::path& path);

}  // namespace spile
