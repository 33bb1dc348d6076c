#pragma once

#include <filesystem>
#include <string>

#include "field/field.h"

namespace spile {

// Any number of columns of numbers, named by a first line of text or else "column1" and so on. Throws `InputError`.
[[nodiscard]] Samples read_samples(const std::filesystem::path& file);

// With a header, and every number exact.
[[nodiscard]] std::string samples_csv(const Samples& samples);

}  // namespace spile
