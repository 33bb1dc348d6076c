#include "support/environment.h"

#include <cstdlib>

#include <sys/wait.h>

#include "base/files.h"

namespace spile::test {
namespace {

std::string shell_word(const std::string& word) {
    std::string text = "'";
    for (const char letter : word) {
        text += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    }
    return text + "'";
}

}  // namespace

std::filesystem::path source_file(const std::string& relative) {
    return std::filesystem::path(SPILEWORK_SOURCE_DIR) / relative;
}

std::filesystem::path outside_data(const std::string& relative) {
    const char* folder = std::getenv("SPILEWORK_TEST_DATA");
    return (folder != nullptr ? std::filesystem::path(folder) : source_file("../shared/data")) / relative;
}

bool has_program(const std::string& name) {
    return run_program({"sh", "-c", "command -v " + shell_word(name)}).status == 0;
}

ScratchFolder::ScratchFolder() {
    std::string pattern = (std::filesystem::temp_directory_path() / "spilework-XXXXXX").string();
    if (mkdtemp(pattern.data()) == nullptr) {
        throw std::runtime_error("cannot make " + pattern);
    }
    path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::write(const std::string& name, const std::string& text) const {
    write_file(path_ / name, text);
    return *this / name;
}

Finished run_program(const std::vector<std::string>& words) {
    const ScratchFolder folder;
    std::string command;
    for (const std::string& word : words) {
        command += shell_word(word) + " ";
    }
    command += "</dev/null >" + shell_word(folder / "out") + " 2>" + shell_word(folder / "error");
    const int status = std::system(command.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(folder / "out"), read_file(folder / "error")};
}

std::string spile_program() {
    return SPILEWORK_BIN_DIR "/spile";
}

Finished run_spile(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), spile_program());
    return run_program(arguments);
}

}  // namespace spile::test
