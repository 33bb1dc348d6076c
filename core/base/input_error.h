#pragma once

#include <stdexcept>
#include <string>

namespace spile {

struct FilePlace {
    std::string file{};
    long line = 0;  // from 1; 0 when the whole file is meant
};

// Something the user can fix. `what()` reads "rib.csv:12: cause. Remedy."
// Give the cause in lower case and the remedy as a sentence, both without a full stop.
class InputError : public std::runtime_error {
public:
    InputError(const std::string& cause, const std::string& remedy, const FilePlace& place = {});

    [[nodiscard]] const std::string& cause() const { return cause_; }
    [[nodiscard]] const std::string& remedy() const { return remedy_; }
    [[nodiscard]] const FilePlace& place() const { return place_; }

    // The same error, naming `file` unless it already names one.
    [[nodiscard]] InputError in_file(const std::string& file) const;

private:
    std::string cause_;
    std::string remedy_;
    FilePlace place_;
};

}  // namespace spile
