#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>

#include "project/document.h"

namespace spile {

struct StepResult {
    std::string input_hash{};  // of the operation, arguments and input data that gave it
    std::string data_hash{};   // of `outcome.data`; filled in when a later step first needs it
    Outcome outcome{};
    std::string error{};  // when not empty, the step failed and has no outcome
};

// By step id. Kept apart from the document, so undo snapshots hold none of it.
using Results = std::map<std::string, std::shared_ptr<const StepResult>, std::less<>>;

// Called as each step's result becomes known.
using ResultListener = std::function<void(const std::string& id, const std::shared_ptr<const StepResult>& result)>;

// Every step's result. One in `known` whose inputs are unchanged is kept as it is, so a newer fitter never
// changes a saved curve. A failed step fails only those that depend on it. Throws only `Cancelled`.
[[nodiscard]] Results compute(const Document& document, const Results& known = {}, const Progress& progress = {},
                              const ResultListener& listener = {});

}  // namespace spile
