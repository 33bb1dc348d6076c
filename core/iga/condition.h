#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/vec.h"

namespace spile {

// Where a condition acts: all of a patch, one of its sides, edges or corners, or a point in space.
struct Place {
    static constexpr int every = -1;

    int patch = every;                             // from 0
    std::array<int, 3> ends{every, every, every};  // 0 or 1 where u, v or w is held at its start or its end
    std::optional<Vec3> point{};

    friend bool operator==(const Place&, const Place&) = default;
};

// A support or a load (docs/analysis.md).
struct Condition {
    enum class Type {
        Fixed,
        Pinned,
        Sliding,
        Prescribed,
        Pressure,
        Traction,
        Force,
        Body,
        Gravity,
        Temperature,
        Flux,
        Source,
        Convection
    };

    Type type = Type::Fixed;
    Place place{};
    std::vector<std::string> values{};  // formulas; "free" leaves a prescribed component free

    [[nodiscard]] bool is_thermal() const { return type >= Type::Temperature; }
    [[nodiscard]] bool is_support() const { return type <= Type::Prescribed || type == Type::Temperature; }

    friend bool operator==(const Condition&, const Condition&) = default;
};

// What each type is called, and what it takes.
struct ConditionForm {
    Condition::Type type;
    std::string_view name;
    std::size_t fewest_values;
    std::size_t most_values;
    std::string_view meaning;
    std::string_view example;  // of its values
};

[[nodiscard]] std::span<const ConditionForm> condition_forms();

// Such as "fixed u0", "pressure 2:v1 10" or "force at(50,0) 0,-100". Throws `InputError`.
[[nodiscard]] Condition parse_condition(std::string_view text);
[[nodiscard]] std::string condition_text(const Condition& condition);
[[nodiscard]] Place place_named(std::string_view text);
[[nodiscard]] std::string place_text(const Place& place);

// The same, with semicolons between them.
[[nodiscard]] std::vector<Condition> parse_conditions(std::string_view text);
[[nodiscard]] std::string conditions_text(const std::vector<Condition>& conditions);

}  // namespace spile
