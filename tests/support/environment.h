#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <gtest/gtest.h>

namespace spile::test {

// A file of the source tree, such as "resources/examples/cam.spile".
std::filesystem::path source_file(const std::string& relative);

// A file under SPILEWORK_TEST_DATA, which defaults to ../shared/data beside the source tree.
std::filesystem::path outside_data(const std::string& relative);

bool has_program(const std::string& name);

// An empty folder that is removed with all in it at the end of its scope.
class ScratchFolder {
public:
    ScratchFolder();
    ~ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    const std::filesystem::path& path() const { return path_; }
    std::string operator/(const std::string& name) const { return (path_ / name).string(); }

    // Returns the new file's path.
    std::string write(const std::string& name, const std::string& text) const;

private:
    std::filesystem::path path_;
};

struct Finished {
    int status = 0;
    std::string out;
    std::string error;
};

Finished run_program(const std::vector<std::string>& words);

// The built `spile`.
std::string spile_program();
Finished run_spile(std::vector<std::string> arguments);

}  // namespace spile::test

#define SKIP_WITHOUT_DATA(relative)                                                    \
    if (!std::filesystem::exists(spile::test::outside_data(relative))) {               \
        GTEST_SKIP() << "set SPILEWORK_TEST_DATA to a folder that has " << (relative); \
    }

#define SKIP_WITHOUT_PROGRAM(name)                     \
    if (!spile::test::has_program(name)) {             \
        GTEST_SKIP() << (name) << " is not installed"; \
    }
