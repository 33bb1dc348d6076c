#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

namespace spile {

// Reads entries into memory, never onto the disk. Faults throw `InputError`.
class ZipFile {
public:
    explicit ZipFile(const std::filesystem::path& path);

    // The entry may be inside a folder. Empty if there is none.
    [[nodiscard]] std::optional<std::string> read(const std::string& name);

private:
    std::unique_ptr<void, int (*)(void*)> zip_;
};

}  // namespace spile
