#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace spile {

// Users' formulas, in muparser's syntax, of named variables and the constants pi and e. For one thread at a time.
// A formula that cannot be read, or has no finite value, throws `InputError`.
class Expressions {
public:
    explicit Expressions(std::vector<std::string> variables);
    ~Expressions();
    Expressions(const Expressions&) = delete;
    Expressions& operator=(const Expressions&) = delete;

    // Takes "name = formula". Later formulas may use the name.
    void define(const std::string& definition);

    // Returns the index by which to ask for its value.
    int add(const std::string& formula);

    // The variables, in order.
    void set(std::span<const double> values);
    [[nodiscard]] double value(int index) const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace spile
