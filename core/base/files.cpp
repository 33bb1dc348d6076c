#include "base/files.h"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include <unistd.h>

#include "base/input_error.h"

namespace spile {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
    void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

std::string last_system_error() {
    return std::generic_category().message(errno);
}

[[noreturn]] void fail_to_write(const fs::path& path, const std::string& reason) {
    throw InputError("cannot write the file (" + reason + ")",
                     "Check that its folder exists, has room and may be written to", {path.string()});
}

// Mode "x" fails on an existing name, so two writers never share a temporary file.
File create_temporary(const fs::path& target, fs::path& temporary) {
    for (int attempt = 0;; ++attempt) {
        temporary = target.parent_path() / (".spile-" + std::to_string(getpid()) + "-" + std::to_string(attempt));
        File file(std::fopen(temporary.c_str(), "wbx"));
        if (file || errno != EEXIST) {
            return file;
        }
    }
}

}  // namespace

std::string read_file(const fs::path& path) {
    const File file(std::fopen(path.c_str(), "rb"));
    std::string bytes;
    if (file) {
        std::error_code no_size;
        const std::uintmax_t size = fs::file_size(path, no_size);
        bytes.reserve(no_size ? 0 : size);
        std::array<char, 1 << 16> block{};
        while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
            bytes.append(block.data(), count);
        }
    }
    if (!file || std::ferror(file.get()) != 0) {
        throw InputError("cannot read the file (" + last_system_error() + ")", "Check its name and permissions",
                         {path.string()});
    }
    return bytes;
}

void write_file(const fs::path& path, std::string_view bytes) {
    std::error_code ignored;
    const fs::file_status existing = fs::status(path, ignored);
    const bool replaces = fs::exists(existing);
    if (replaces && !fs::is_regular_file(existing)) {
        fail_to_write(path, "it is not a regular file");
    }
    if (replaces && access(path.c_str(), W_OK) != 0) {
        fail_to_write(path, last_system_error());
    }
    const fs::path target = replaces ? fs::canonical(path) : path;
    fs::path temporary;
    const File file = create_temporary(target, temporary);
    if (!file) {
        fail_to_write(path, last_system_error());
    }
    if (replaces) {
        fs::permissions(temporary, existing.permissions(), ignored);
    }
    const bool written = (bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size()) &&
                         std::fflush(file.get()) == 0 && fsync(fileno(file.get())) == 0 &&
                         std::rename(temporary.c_str(), target.c_str()) == 0;
    if (!written) {
        const std::string reason = last_system_error();
        fs::remove(temporary, ignored);
        fail_to_write(path, reason);
    }
}

std::string lower_case_extension(const fs::path& path) {
    std::string extension = path.extension().string();
    for (char& letter : extension) {
        if (letter >= 'A' && letter <= 'Z') {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return extension;
}

}  // namespace spile
