#include "base/expressions.h"

#include <cmath>
#include <deque>
#include <numbers>

#include <fmt/core.h>
#include <muParser.h>

#include "base/input_error.h"
#include "base/lists.h"

namespace spile {

struct Expressions::Parts {
    std::vector<std::string> names;
    std::deque<double> values;  // the parsers point into these
    std::size_t variable_count = 0;
    std::deque<mu::Parser> parsers;
    std::vector<std::string> texts;
    std::vector<int> definitions;  // the parser of each name after the variables
};

Expressions::Expressions(std::vector<std::string> variables) : parts_(std::make_unique<Parts>()) {
    parts_->variable_count = variables.size();
    parts_->values.resize(variables.size());
    parts_->names = std::move(variables);
}

Expressions::~Expressions() = default;

void Expressions::define(const std::string& definition) {
    const std::size_t equals = definition.find('=');
    std::string name = definition.substr(0, equals);
    std::erase(name, ' ');
    if (equals == std::string::npos || name.empty() || contains(parts_->names, name) || parts_->names.size() > 200) {
        throw InputError(fmt::format("\"{}\" does not define a new name, or there are over 200", definition),
                         "Write such as r = sqrt(x^2 + y^2)");
    }
    parts_->definitions.push_back(add(definition.substr(equals + 1)));
    parts_->names.push_back(name);
    parts_->values.push_back(0.0);
}

int Expressions::add(const std::string& formula) {
    try {
        mu::Parser& parser = parts_->parsers.emplace_back();
        parser.DefineConst("pi", std::numbers::pi);
        parser.DefineConst("e", std::numbers::e);
        for (std::size_t k = 0; k < parts_->names.size(); ++k) {
            parser.DefineVar(parts_->names[k], &parts_->values[k]);
        }
        parser.SetExpr(formula);
        parser.Eval();
        if (parser.GetNumResults() != 1) {
            throw InputError(fmt::format("the formula {} has several values", formula),
                             "Write decimals with a point, not a comma");
        }
    } catch (const mu::Parser::exception_type& error) {
        throw InputError(
            fmt::format("the formula {} cannot be read ({})", formula, error.GetMsg()),
            "Use " + listed(parts_->names) + ", pi, numbers, + - * / ^ and functions such as sin and sqrt");
    }
    parts_->texts.push_back(formula);
    return static_cast<int>(parts_->texts.size()) - 1;
}

void Expressions::set(std::span<const double> values) {
    std::copy(values.begin(), values.end(), parts_->values.begin());
    for (std::size_t k = 0; k < parts_->definitions.size(); ++k) {
        parts_->values[parts_->variable_count + k] = parts_->parsers[parts_->definitions[k]].Eval();
    }
}

double Expressions::value(int index) const {
    const double value = parts_->parsers[index].Eval();
    if (!std::isfinite(value)) {
        std::vector<std::string> where;
        where.reserve(parts_->variable_count);
        for (std::size_t k = 0; k < parts_->variable_count; ++k) {
            where.push_back(fmt::format("{} = {:g}", parts_->names[k], parts_->values[k]));
        }
        throw InputError(fmt::format("the formula {} has no value at {}", parts_->texts[index], listed(where)),
                         "Change it, or where it is used");
    }
    return value;
}

}  // namespace spile
