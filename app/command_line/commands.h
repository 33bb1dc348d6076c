#pragma once

#include <string>
#include <vector>

#include "app/command_line/console.h"
#include "app/command_line/request.h"

namespace spile::cli {

inline constexpr int exit_done = 0;
inline constexpr int exit_tolerance_missed = 1;
inline constexpr int exit_bad_input = 2;

// Returns the exit status. Bad input and usage throw `InputError`.
[[nodiscard]] int run_command_line(const std::vector<std::string>& words);

[[nodiscard]] Summary run_operation(const Operation& operation, const Request& request);
[[nodiscard]] std::vector<Summary> run_project(const Request& request);

// Throws `InputError` if an output would replace an input or another output, or its folder is missing.
void check_outputs(const std::vector<std::string>& inputs, const std::vector<std::string>& outputs);

}  // namespace spile::cli
