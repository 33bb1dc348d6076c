#include "base/files.h"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <optional>
#include <system_error>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/input_error.h"
#include "base/limits.h"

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

// A file that takes its place only once it is whole. Where the file system allows, it has no name until then, so not
// even a kill leaves anything behind.
class Temporary {
public:
    explicit Temporary(fs::path folder) : folder_(std::move(folder)) {
        if (access("/proc/self/fd", X_OK) == 0) {
            descriptor_ = open(folder_.empty() ? "." : folder_.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
        }
        if (descriptor_ < 0) {
            take_name([&](const char* name) {
                return descriptor_ = open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
            });
        }
    }
    ~Temporary() {
        if (descriptor_ >= 0) {
            close(descriptor_);
        }
        if (!name_.empty()) {
            unlink(name_.c_str());
        }
    }
    Temporary(const Temporary&) = delete;
    Temporary& operator=(const Temporary&) = delete;

    // False on failure, with `errno` set.
    bool become(const fs::path& target, std::string_view bytes, std::optional<fs::perms> permissions) {
        if (descriptor_ < 0) {
            return false;
        }
        if (permissions) {
            fchmod(descriptor_, static_cast<mode_t>(*permissions));
        }
        while (!bytes.empty()) {
            const ssize_t count = write(descriptor_, bytes.data(), bytes.size());
            if (count < 0 && errno != EINTR) {
                return false;
            }
            bytes.remove_prefix(std::max<ssize_t>(count, 0));
        }
        const std::string self = "/proc/self/fd/" + std::to_string(descriptor_);
        const auto link = [&](const char* name) {
            return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW);
        };
        if (fsync(descriptor_) != 0 || (name_.empty() && !take_name(link)) ||
            std::rename(name_.c_str(), target.c_str()) != 0) {
            return false;
        }
        name_.clear();
        return true;
    }

private:
    // `make` fails on a name that exists, so two writers never share one.
    template <class Make>
    bool take_name(Make&& make) {
        for (int attempt = 0; attempt == 0 || errno == EEXIST; ++attempt) {
            fs::path name = folder_ / (".spile-" + std::to_string(getpid()) + "-" + std::to_string(attempt));
            if (make(name.c_str()) >= 0) {
                name_ = std::move(name);
                return true;
            }
        }
        return false;
    }

    fs::path folder_;
    fs::path name_;
    int descriptor_ = -1;
};

}  // namespace

std::string read_file(const fs::path& path) {
    const File file(std::fopen(path.c_str(), "rb"));
    std::string bytes;
    if (file) {
        std::error_code no_size;
        const std::uintmax_t size = fs::file_size(path, no_size);
        const auto check_size = [&](std::uintmax_t known) {
            if (known > limits::file_bytes) {
                throw InputError(
                    "the file is larger than the limit of " + std::to_string(limits::file_bytes / 1'000'000) + " MB",
                    "Thin it or split it", {path.string()});
            }
        };
        check_size(no_size ? 0 : size);
        bytes.reserve(no_size ? 0 : size);
        std::array<char, 1 << 16> block{};
        while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
            check_size(bytes.size() + count);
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
    Temporary temporary(target.parent_path());
    if (!temporary.become(target, bytes, replaces ? std::optional(existing.permissions()) : std::nullopt)) {
        fail_to_write(path, last_system_error());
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
