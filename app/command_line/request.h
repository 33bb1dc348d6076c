#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "project/operation.h"

namespace spile::cli {

// The words after the operation's name, sorted by what they are.
struct Request {
    std::vector<std::string> inputs{};
    std::vector<std::string> outputs{};
    std::map<std::string, std::vector<std::string>> options{};  // each option's values, as typed
    bool json = false;

    // The options that `parameters` name, parsed and checked.
    [[nodiscard]] Arguments arguments_for(std::span<const Parameter> parameters) const;
};

// Throws `InputError` for an option that is not among `parameters`.
[[nodiscard]] Request parse_request(const std::string& command, std::vector<std::string> words,
                                    std::span<const Parameter> parameters);

// The readers of an operation's inputs and the writers of its results, each once.
[[nodiscard]] std::vector<const Reader*> readers_of(const Operation& operation);
[[nodiscard]] std::vector<const Writer*> writers_of(const Operation& operation);

// Its own, and those of the formats that it reads and writes.
[[nodiscard]] std::vector<Parameter> all_parameters(const Operation& operation);

}  // namespace spile::cli
