#pragma once

#include "support/environment.h"

namespace spile::test {

// Runs `spile` with --json in a scratch folder, where a word such as "@a.json" is a file.
class CommandTest : public testing::Test {
protected:
    using Words = std::vector<std::string>;

    [[nodiscard]] Finished attempt(Words words) const;
    void run(const Words& words);
    void expect_refusal(const Words& words, const std::string& reason) const;

    // A number from the latest run. The key may be a path, such as "max_displacement/2".
    [[nodiscard]] double figure(const std::string& key) const;

    ScratchFolder folder;
    std::string out;
};

// By admesh, which must be installed.
void expect_nothing_to_repair(const std::string& stl, int parts);

}  // namespace spile::test
