#include "app/command_line/request.h"

#include <algorithm>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "base/input_error.h"
#include "base/lists.h"
#include "project/catalogue.h"

namespace spile::cli {

Arguments Request::arguments_for(std::span<const Parameter> parameters) const {
    Arguments arguments;
    for (const Parameter& parameter : parameters) {
        const auto found = options.find(parameter.name);
        if (found == options.end()) {
            continue;
        }
        if (found->second.size() > 1) {
            throw InputError("--" + parameter.name + " is given more than once", "Give it once");
        }
        arguments.set(parameter.name, parse_value(parameter, found->second.front()));
    }
    return arguments;
}

Request parse_request(const std::string& command, std::vector<std::string> words,
                      std::span<const Parameter> parameters) {
    Request request;
    CLI::App parser;
    parser.set_help_flag();
    parser.add_option("inputs", request.inputs);
    parser.add_option("-o,--output", request.outputs)->allow_extra_args(false);
    parser.add_flag("--json", request.json);
    std::map<std::string, const CLI::Option*> options;
    for (const Parameter& parameter : parameters) {
        const std::string& name = parameter.name;
        if (!options.contains(name)) {
            const std::string plain = "--" + name;
            CLI::Option* option = parameter.type == ParameterType::Flag
                                      ? parser.add_flag(std::string(plain).append(",!--no-").append(name))
                                      : parser.add_option(plain);
            options[name] = option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
        }
    }
    try {
        std::reverse(words.begin(), words.end());  // CLI11 takes them from the back
        parser.parse(words);
    } catch (const CLI::ParseError& error) {
        throw InputError(error.what(), "See spile " + command + " --help");
    }
    for (const auto& [name, option] : options) {
        if (option->count() > 0) {
            request.options[name] = option->results();
        }
    }
    return request;
}

std::vector<const Reader*> readers_of(const Operation& operation) {
    std::vector<const Reader*> readers;
    for (const Reader& reader : catalogue().readers) {
        bool suits = false;
        for (const Input& input : operation.inputs) {
            for (const std::string& kind : reader.kinds) {
                suits = suits || serves_as(kind, input.kinds);
            }
        }
        if (suits) {
            readers.push_back(&reader);
        }
    }
    return readers;
}

std::vector<const Writer*> writers_of(const Operation& operation) {
    std::vector<const Writer*> writers;
    for (const std::string& kind : operation.results) {
        for (const Writer* writer : writers_for(kind)) {
            if (!contains(writers, writer)) {
                writers.push_back(writer);
            }
        }
    }
    return writers;
}

std::vector<Parameter> all_parameters(const Operation& operation) {
    std::vector<Parameter> parameters = operation.parameters;
    for (const Reader* reader : readers_of(operation)) {
        parameters.insert(parameters.end(), reader->parameters.begin(), reader->parameters.end());
    }
    for (const Writer* writer : writers_of(operation)) {
        parameters.insert(parameters.end(), writer->parameters.begin(), writer->parameters.end());
    }
    if (!operation.inputs.empty() && operation.inputs.back().optional) {
        parameters.push_back({operation.inputs.back().name, ParameterType::Text, ""});
    }
    return parameters;
}

}  // namespace spile::cli
