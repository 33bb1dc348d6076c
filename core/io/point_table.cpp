#include <algorithm>
#include <map>
#include <utility>

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include "base/input_error.h"
#include "base/number_text.h"
#include "io/point_columns.h"
#include "io/point_file.h"
#include "io/text_table.h"

namespace spile {
namespace {

// How most of the first rows look.
struct Layout {
    char separator = ',';
    std::vector<TableRow> rows{};
    long first_line = 0;
};

// What stands above the first row.
struct Preamble {
    TableRow header{};
    std::optional<double> unit{};
    std::optional<double> count{};
};

[[noreturn]] void refuse_line(const Lines& lines, const std::string& cause, const std::string& remedy) {
    throw InputError(cause, remedy, {.line = lines.number()});
}

// With no line of two numbers, the fault is shown on the first line that has one, or else on the last.
[[noreturn]] void refuse_without_rows(std::string_view text) {
    Lines lines(text);
    Lines shown = lines;
    while (lines.next_with_content()) {
        shown = lines;
        if (lines.text().find_first_of("0123456789") != std::string_view::npos) {
            refuse_line(shown, quoted_excerpt(without_margins(shown.text())) + " is not a point",
                        "Give each point as two or three numbers on a line, such as 1.5,2,0");
        }
    }
    refuse_line(shown, "the file has no points", "Give each point as two or three numbers on a line, such as 1.5,2,0");
}

void drop_remark(TableRow& row) {
    const auto starts_remark = [](std::string_view field) { return field.starts_with('#') && !is_numeric(field); };
    row.erase(std::find_if(row.begin() + std::min(std::ssize(row), 2L), row.end(), starts_remark), row.end());
}

Layout find_layout(std::string_view text) {
    constexpr int rows_to_sample = 200;
    std::map<std::pair<char, std::size_t>, Layout> layouts;
    Lines lines(text);
    TableRow row;
    for (int sampled = 0; sampled < rows_to_sample && lines.next_with_content();) {
        if (const std::optional<char> separator = separator_of(lines.text())) {
            split_fields(lines.text(), *separator, row);
            drop_remark(row);
            const Layout first{*separator, {}, lines.number()};
            layouts.try_emplace({*separator, row.size()}, first).first->second.rows.push_back(row);
            ++sampled;
        }
    }
    if (layouts.empty()) {
        refuse_without_rows(text);
    }
    const auto rank = [](const Layout& layout) {
        const TableRow& first = layout.rows.front();
        return std::pair(layout.rows.size() * std::min(std::count_if(first.begin(), first.end(), is_numeric), 3L),
                         -layout.first_line);
    };
    return std::max_element(layouts.begin(), layouts.end(),
                            [&](const auto& a, const auto& b) { return rank(a.second) < rank(b.second); })
        ->second;
}

// Whether a line above the usual rows is one of them, perhaps damaged, and so must not pass for a title.
bool is_meant_as_row(const TableRow& row, const Layout& layout) {
    const TableRow& usual = layout.rows.front();
    int matches = 0;
    for (std::size_t i = 0; i < std::min(row.size(), usual.size()); ++i) {
        matches += is_numeric(row[i]) && is_numeric(usual[i]) ? 1 : 0;
    }
    const auto numbers = std::count_if(usual.begin(), usual.end(), is_numeric);
    return matches > 0 &&
           (is_numeric(row.front()) || matches == numbers || (row.size() == usual.size() && matches + 1 == numbers));
}

// Between blanks, "X (mm)" has split into two fields.
TableRow header_fields(std::string_view line, char separator) {
    line = line.substr(std::min(line.find_first_not_of("#%/!$"), line.size()) * (line.starts_with("#,") ? 0 : 1));
    TableRow fields;
    split_fields(line, separator == ' ' && line.find('\t') != std::string_view::npos ? '\t' : separator, fields);
    if (separator != ' ') {
        return fields;
    }
    TableRow joined;
    for (const std::string_view field : fields) {
        if (!joined.empty() && (field.starts_with('(') || field.starts_with('['))) {
            joined.back() = {joined.back().data(), field.data() + field.size()};
        } else if (!field.empty()) {
            joined.push_back(field);
        }
    }
    return joined;
}

// Leaves `lines` just before the first row.
Preamble read_preamble(Lines& lines, const Layout& layout) {
    Preamble preamble;
    TableRow row;
    for (Lines ahead = lines; ahead.next(); lines = ahead) {
        const std::string_view line = ahead.text();
        split_fields(line, layout.separator, row);
        const bool is_comment = !Lines(line).next_with_content();
        if (!is_comment && row.size() == 1 && row.front().find_first_not_of("0123456789") == std::string_view::npos) {
            preamble.count = parse_number(row.front());
        } else if (ahead.number() == layout.first_line || (!is_comment && is_meant_as_row(row, layout))) {
            break;
        } else if (const std::optional<double> unit = stated_unit(line)) {
            preamble.unit = unit;
        } else if (TableRow header = header_fields(line, layout.separator); header.size() >= 2) {
            const std::size_t width = layout.rows.front().size();
            const bool fits = header.size() == width || (header.size() > width && layout.separator != ' ');
            const bool only_units = std::all_of(header.begin(), header.end(), [&](std::string_view field) {
                return field == header.front() && length_unit(field);
            });
            if (only_units) {
                preamble.unit = length_unit(header.front());
            } else if (fits && (!is_comment || columns_by_name(header))) {
                preamble.header = std::move(header);
            }
        }
    }
    return preamble;
}

// Turns lines into points, one at a time.
class RowReader {
public:
    RowReader(const Layout& layout, const PointColumns& columns, std::size_t widest, bool needs_full_rows)
        : separator_(layout.separator),
          index_(columns.index),
          usual_(layout.rows.front().size()),
          widest_(std::max(widest, usual_)),
          narrowest_(std::max<std::size_t>(*std::max_element(index_.begin(), index_.end()) + 1,
                                           needs_full_rows ? usual_ : 0)) {}

    void add(const Lines& lines, const Vec3& scale, PointSet& set) {
        if (Vec3 point; read_plain(lines.text(), point)) {
            set.points.push_back({point.x * scale.x, point.y * scale.y, point.z * scale.z});
            return;
        }
        split_fields(lines.text(), separator_, row_);
        if (row_.size() < narrowest_ || row_.size() > widest_) {
            drop_remark(row_);
        }
        if (row_.size() < narrowest_ || row_.size() > widest_) {
            refuse_line(
                lines,
                fmt::format("{} has {} column{} where {} are expected", quoted_excerpt(without_margins(lines.text())),
                            row_.size(), row_.size() == 1 ? "" : "s", std::max(usual_, narrowest_)),
                "Complete the line, remove it, or start it with #");
        }
        set.points.push_back({value(lines, 0) * scale.x, value(lines, 1) * scale.y, value(lines, 2) * scale.z});
        if (index_[3] != PointColumns::absent) {
            const Vec3 normal{value(lines, 3), value(lines, 4), value(lines, 5)};
            set.normals.push_back(std::abs(norm(normal) - 1.0) < 1e-12 ? normal : normalized(normal));
        }
    }

private:
    // The usual line of a large file, in one pass: x, y and z with one separator between them, and nothing else.
    bool read_plain(std::string_view line, Vec3& point) const {
        if (!is_plain_xyz_ || !has_decimal_point_) {
            return false;
        }
        const char* at = line.data();
        const char* const end = at + line.size() - (line.ends_with('\r') ? 1 : 0);
        for (double* coordinate : {&point.x, &point.y, &point.z}) {
            const fast_float::from_chars_result result = fast_float::from_chars(at, end, *coordinate);
            if (result.ec != std::errc() ||
                (coordinate == &point.z ? result.ptr != end : result.ptr == end || *result.ptr != separator_)) {
                return false;
            }
            at = result.ptr + 1;
        }
        return is_finite(point);
    }

    double value(const Lines& lines, int role) {
        if (index_[role] == PointColumns::absent) {
            return 0.0;
        }
        std::string_view field = row_[index_[role]];
        if (const std::optional<double> plain = parse_number(field)) {
            has_decimal_point_ = has_decimal_point_ || field.find('.') != std::string_view::npos;
            check_one_decimal_mark(lines);
            return *plain;
        }
        field = without_margins(field.substr(0, field.find(" #")));
        const std::optional<double> number = field_number(field);
        if (!number) {
            refuse_line(lines,
                        field.empty() ? fmt::format("column {} is empty", index_[role] + 1)
                                      : fmt::format("{} in column {} is not a {}number", quoted_excerpt(field),
                                                    index_[role] + 1, is_numeric(field) ? "finite " : ""),
                        "Correct it, or remove the line");
        }
        has_decimal_comma_ = has_decimal_comma_ || field.find(',') != std::string_view::npos;
        check_one_decimal_mark(lines);
        return *number;
    }

    // With both, one of them may be grouping thousands.
    void check_one_decimal_mark(const Lines& lines) const {
        if (has_decimal_point_ && has_decimal_comma_) {
            refuse_line(lines, "the numbers mix decimal points and commas",
                        "Use one decimal mark, and no separator for thousands");
        }
    }

    char separator_;
    std::array<int, 6> index_;
    std::size_t usual_;
    std::size_t widest_;
    std::size_t narrowest_;
    bool is_plain_xyz_ = usual_ == 3 && index_ == std::array{0, 1, 2, -1, -1, -1};
    TableRow row_;
    bool has_decimal_point_ = false;
    bool has_decimal_comma_ = false;
};

// From the lines in the middle of the text, with some to spare.
std::size_t likely_row_count(std::string_view text) {
    const std::string_view sample = text.substr(text.size() / 2, 1 << 16);
    return text.size() * (std::count(sample.begin(), sample.end(), '\n') + 1) / (sample.size() + 1) * 5 / 4;
}

Vec3 scale_of(const PointColumns& columns, const Preamble& preamble, const PointFileOptions& options,
              std::vector<std::string>& warnings) {
    Vec3 scale;
    bool is_overruled = false;
    for (int axis = 0; axis < 3; ++axis) {
        const std::optional<double> stated = columns.unit[axis] ? columns.unit[axis] : preamble.unit;
        const std::optional<double> given = axis == 2 && options.height_unit ? options.height_unit : options.unit;
        scale[axis] = given.value_or(stated.value_or(1.0));
        is_overruled = is_overruled || (stated && *stated != scale[axis]);
    }
    if (is_overruled) {
        warnings.emplace_back("The file states another unit than the one given, which is used.");
    }
    return scale;
}

}  // namespace

PointFile parse_point_table(std::string_view text, const PointFileOptions& options) {
    const Layout layout = find_layout(text);
    Lines lines(text);
    const Preamble preamble = read_preamble(lines, layout);

    const std::optional<PointColumns> chosen =
        options.columns.empty() ? columns_by_name(preamble.header) : columns_as_given(options.columns, preamble.header);
    const PointColumns columns = chosen ? *chosen : columns_by_value(layout.rows, preamble.header);
    PointFile read{.warnings = columns.warnings};
    const Vec3 scale = scale_of(columns, preamble, options, read.warnings);

    // Between blanks, a missing field would shift the later ones into its place.
    RowReader reader(layout, columns, preamble.header.size(), layout.separator == ' ');
    read.points.points.reserve(likely_row_count(text));
    while (lines.next_with_content()) {
        reader.add(lines, scale, read.points);
    }
    if (preamble.count && *preamble.count != static_cast<double>(read.points.points.size())) {
        read.warnings.push_back(fmt::format("The file announces {} points and holds {}. It may be cut short.",
                                            *preamble.count, read.points.points.size()));
    }
    return read;
}

}  // namespace spile
