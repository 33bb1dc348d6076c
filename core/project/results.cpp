#include "project/results.h"

#include <cstdint>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "base/input_error.h"
#include "project/catalogue.h"

namespace spile {
namespace {

using SharedResult = std::shared_ptr<const StepResult>;

// 64-bit FNV-1a. Saved projects hold these, so what is hashed is part of the file format.
std::string hash_of(std::string_view bytes) {
    std::uint64_t hash = 0xcbf29ce484222325;
    for (const char byte : bytes) {
        hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
    }
    return fmt::format("{:016x}", hash);
}

std::string hash_of(const Data& data) {
    if (data.is_empty()) {
        return "none";
    }
    const Kind& kind = kind_of(data);
    std::string bytes;
    nlohmann::json::to_cbor(kind.save(data), bytes);
    return hash_of(kind.name + hash_of(bytes));
}

const StepResult& with_data_hash(SharedResult& result) {
    if (result->data_hash.empty()) {
        StepResult hashed = *result;
        hashed.data_hash = hash_of(hashed.outcome.data);
        result = std::make_shared<const StepResult>(std::move(hashed));
    }
    return *result;
}

SharedResult failure(const std::string& input_hash, const std::string& error) {
    return std::make_shared<const StepResult>(StepResult{.input_hash = input_hash, .error = error});
}

SharedResult stored_result(const Step& step, const SharedResult& known) {
    if (known && known->input_hash.empty() && known->outcome.data == step.stored) {
        return known;
    }
    return std::make_shared<const StepResult>(StepResult{.outcome = {.data = step.stored}});
}

SharedResult derived_result(const Document& document, const Step& step, const SharedResult& known, Results& results,
                            const Progress& progress) {
    std::string description = step.operation;
    std::vector<Data> inputs;
    if (!step.stored.is_empty()) {
        inputs.push_back(step.stored);
        description += "\n" + hash_of(step.stored);
    }
    for (const std::string& id : step.inputs) {
        if (!results.at(id)->error.empty()) {
            return failure("", "its input \"" + document.step(id).name + "\" failed. Correct that step.");
        }
        const StepResult& source = with_data_hash(results.at(id));
        inputs.push_back(source.outcome.data);
        description += "\n" + source.data_hash;
    }
    for (const auto& [name, value] : step.arguments.values()) {
        description += "\n" + name + "=" + hash_of(value_text(value));
    }
    const std::string input_hash = hash_of(description);
    if (known && known->input_hash == input_hash) {
        return known;
    }
    try {
        return std::make_shared<const StepResult>(
            StepResult{.input_hash = input_hash,
                       .outcome = perform(operation_named(step.operation), inputs, step.arguments, progress)});
    } catch (const Cancelled&) {
        throw;
    } catch (const std::exception& error) {
        return failure(input_hash, error.what());
    }
}

}  // namespace

Results compute(const Document& document, const Results& known, const Progress& progress,
                const ResultListener& listener) {
    Results results;
    const auto count = static_cast<double>(document.steps().size());
    double done = 0.0;
    for (const Step& step : document.steps()) {
        progress.check();
        const auto found = known.find(step.id);
        const SharedResult earlier = found == known.end() ? nullptr : found->second;
        const SharedResult result =
            step.operation.empty()
                ? stored_result(step, earlier)
                : derived_result(document, step, earlier, results, progress.part(done / count, (done + 1.0) / count));
        results[step.id] = result;
        done += 1.0;
        if (listener) {
            listener(step.id, result);
        }
    }
    return results;
}

}  // namespace spile
