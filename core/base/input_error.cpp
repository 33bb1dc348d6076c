#include "base/input_error.h"

namespace spile {
namespace {

std::string message(const std::string& cause, const std::string& remedy, const FilePlace& place) {
    std::string where = place.file;
    if (place.line > 0) {
        where += (where.empty() ? "line " : ":") + std::to_string(place.line);
    }
    return (where.empty() ? "" : where + ": ") + cause + "." + (remedy.empty() ? "" : " " + remedy + ".");
}

}  // namespace

InputError::InputError(const std::string& cause, const std::string& remedy, const FilePlace& place)
    : std::runtime_error(message(cause, remedy, place)), cause_(cause), remedy_(remedy), place_(place) {}

InputError InputError::in_file(const std::string& file) const {
    return place_.file.empty() ? InputError(cause_, remedy_, {file, place_.line}) : *this;
}

}  // namespace spile
