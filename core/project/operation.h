#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "base/plot.h"
#include "base/progress.h"
#include "project/data.h"
#include "project/parameter.h"

// The entries of the catalogue's four tables: kinds of data, operations, readers and writers.
namespace spile {

// A type that `Data` can hold, and how a project file stores it. What `save` writes is a file format:
// `load` must read it in every later release. `load` throws for anything that is not a valid value.
struct Kind {
    std::string name;  // such as "curve"
    std::type_index type;
    std::function<nlohmann::json(const Data&)> save;
    std::function<Data(const nlohmann::json&)> load;

    // A simpler kind that this one also serves as, as a fitted curve is a curve.
    std::string base{};
    std::function<Data(const Data&)> to_base{};
};

// One reported result, such as a deviation.
struct Figure {
    std::string key;    // in JSON, such as "max_deviation"
    std::string label;  // for people, such as "Largest deviation"
    Value value;
    std::string unit{};
    bool is_upper_bound = false;  // shown rounded up

    friend bool operator==(const Figure&, const Figure&) = default;
};

// What an operation or a writer has to say about its work.
struct Findings {
    std::vector<Figure> figures{};
    std::vector<std::string> warnings{};

    // Empty when every stated tolerance is met. Otherwise a sentence that gives the best value reached.
    std::string shortfall{};

    friend bool operator==(const Findings&, const Findings&) = default;
};

struct Outcome {
    Data data{};
    Findings findings{};
    std::vector<Plot> plots{};

    // The data itself misses its tolerance, so it may go into an .html report but no other file.
    bool withheld = false;
};

struct Input {
    std::string name;  // such as "points"
    std::string help;
    std::vector<std::string> kinds;  // data of another kind is given as its base kind, if that is listed
    bool optional = false;           // these two apply to the last inputs only
    bool several = false;
};

// What an operation is given: inputs of the kinds that it asked for, and checked arguments with defaults.
struct Call {
    std::vector<Data> inputs;
    Arguments arguments;
    Progress progress;
    Arguments stated{};  // only those that the user gave
};

struct Operation {
    std::string name;   // the subcommand
    std::string title;  // the menu entry, such as "Fit a curve"
    std::string group;  // the menu, such as "Curve"
    std::string help;   // one line
    std::vector<Input> inputs{};
    std::vector<Parameter> parameters{};
    std::vector<std::string> results{};  // the kinds that it may yield
    std::function<Outcome(const Call&)> run;

    // Adds the defaults that follow from other arguments, such as a tolerance of a quarter pixel.
    std::function<void(Arguments&)> derive_defaults{};

    // Its summary also has the reader's figures, such as the columns that were left out.
    bool tells_of_reading = false;
};

struct Reader {
    std::string title;                    // such as "Points"
    std::vector<std::string> extensions;  // in lower case, with the dot
    std::vector<std::string> kinds;       // that it may yield
    std::vector<Parameter> parameters{};
    std::function<Outcome(const std::filesystem::path&, const Arguments&)> read;

    // Where readers share an extension, one that knows the file for its own comes first.
    std::function<bool(const std::filesystem::path&)> claims{};
};

struct WriteCall {
    std::string name;  // of what is written, for a header. It is the user's text.
    Outcome outcome;   // its data is of the writer's kind
    Arguments arguments;
    Progress progress;
};

// A file's bytes, not yet on disk. With a shortfall they are never written.
struct Written {
    std::string bytes{};
    Findings findings{};
};

struct Writer {
    std::string title;  // such as "Part program"
    std::string kind;
    std::vector<std::string> extensions;  // the first is the usual one
    std::vector<Parameter> parameters{};  // one named like the operation's shares its value
    std::function<Written(const WriteCall&)> write;

    // How much of `tolerance` this format needs for itself, in mm. It becomes the argument "reserve" of an
    // operation that has that parameter, so that the two share the one tolerance.
    std::function<double(const Arguments& arguments, double tolerance)> reserve{};
};

}  // namespace spile
