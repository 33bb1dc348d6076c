#pragma once

#include <string>
#include <vector>

#include "project/operation.h"

namespace spile::cli {

// What one operation or step did.
struct Summary {
    std::string id{};
    std::string name{};
    Findings findings{};
    std::vector<std::string> files{};
    std::string error{};
};

// Figures go to standard output; warnings, shortfalls and errors also or only to standard error.
void print_summary(const Summary& summary, bool json);
void print_steps(const std::vector<Summary>& steps, bool json);

// A progress line on standard error, if that is a terminal. The line is wiped at the end of its scope.
class ProgressLine {
public:
    ProgressLine();
    ~ProgressLine();
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;

    [[nodiscard]] const Progress& progress() const { return progress_; }

private:
    bool on_terminal_;
    Progress progress_;
};

}  // namespace spile::cli
