#include <algorithm>
#include <utility>

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include "base/limits.h"
#include "base/lists.h"
#include "io/point_columns.h"
#include "io/point_file.h"

namespace spile {
namespace {

// The usual line of a large file, in one pass: x, y and z with one separator between them, and nothing else.
bool read_plain(std::string_view line, char separator, Vec3& point) {
    const char* at = line.data();
    const char* const end = at + line.size() - (line.ends_with('\r') ? 1 : 0);
    for (double* coordinate : {&point.x, &point.y, &point.z}) {
        const fast_float::from_chars_result result = fast_float::from_chars(at, end, *coordinate);
        if (result.ec != std::errc() ||
            (coordinate == &point.z ? result.ptr != end : result.ptr == end || *result.ptr != separator)) {
            return false;
        }
        at = result.ptr + 1;
    }
    return is_finite(point);
}

// From the lines in the middle of the text, with some to spare.
std::size_t likely_row_count(std::string_view text) {
    const std::string_view sample = text.substr(text.size() / 2, 1 << 16);
    return std::min(limits::points,
                    text.size() * (std::count(sample.begin(), sample.end(), '\n') + 1) / (sample.size() + 1) * 5 / 4);
}

Vec3 scale_of(const PointColumns& columns, const TableLayout& layout, const PointFileOptions& options,
              std::vector<std::string>& warnings) {
    Vec3 scale;
    bool is_overruled = false;
    for (int axis = 0; axis < 3; ++axis) {
        const std::optional<double> stated = columns.unit[axis] ? columns.unit[axis] : layout.unit;
        const std::optional<double> given = axis == 2 && options.height_unit ? options.height_unit : options.unit;
        scale[axis] = given.value_or(stated.value_or(1.0));
        is_overruled = is_overruled || (stated && *stated != scale[axis]);
    }
    if (is_overruled) {
        warnings.emplace_back("The unit that was given is used, although the file states another.");
    }
    return scale;
}

std::vector<std::string> unread_columns(const TableLayout& layout, const std::vector<int>& read) {
    std::vector<std::string> names;
    for (int column = 0; column < static_cast<int>(std::max(layout.width(), layout.header.size())); ++column) {
        if (!contains(read, column)) {
            const bool is_named = column < std::ssize(layout.header) && !layout.header[column].empty();
            names.push_back(is_named ? layout.header[column] : std::to_string(column + 1));
        }
    }
    return names;
}

}  // namespace

PointFile parse_point_table(std::string_view text, const PointFileOptions& options) {
    const TableLayout layout(text);
    const std::optional<PointColumns> chosen = options.columns.empty()
                                                   ? columns_by_name(layout.headings())
                                                   : columns_as_given(options.columns, layout.headings());
    const PointColumns columns = chosen ? *chosen : columns_by_value(layout.rows, layout.headings());
    PointFile read{.warnings = columns.warnings};
    read.columns.assign(columns.index.begin(),
                        std::find(columns.index.begin(), columns.index.end(), PointColumns::absent));
    read.unread = unread_columns(layout, read.columns);
    const Vec3 scale = scale_of(columns, layout, options, read.warnings);
    const std::size_t narrowest = *std::max_element(columns.index.begin(), columns.index.end()) + 1;
    const bool is_plain_xyz = layout.width() == 3 && columns.index == std::array{0, 1, 2, -1, -1, -1};
    CellReader cells(layout, options.decimal_mark);
    TableRow row;
    std::vector<Vec3>& points = read.points.points;
    points.reserve(likely_row_count(text));
    for (Lines lines = layout.body; lines.next_with_content();) {
        const auto value = [&](int role) {
            return columns.index[role] == PointColumns::absent ? 0.0
                                                               : cells.number(row, columns.index[role], lines.number());
        };
        Vec3 point;
        if (!is_plain_xyz || !cells.knows_decimal_point() || !read_plain(lines.text(), layout.separator, point)) {
            layout.split(lines, narrowest, row);
            point = {value(0), value(1), value(2)};
        }
        points.push_back({point.x * scale.x, point.y * scale.y, point.z * scale.z});
        if (columns.index[3] != PointColumns::absent) {
            const Vec3 normal{value(3), value(4), value(5)};
            read.points.normals.push_back(std::abs(norm(normal) - 1.0) < 1e-12 ? normal : normalized(normal));
        }
    }
    if (layout.count && *layout.count != static_cast<double>(points.size())) {
        read.warnings.push_back(fmt::format("The file announces {} points and holds {}. It may be cut short.",
                                            *layout.count, points.size()));
    }
    return read;
}

}  // namespace spile
