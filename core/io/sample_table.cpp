#include "io/sample_table.h"

#include <fmt/core.h>

#include "base/files.h"
#include "base/input_error.h"
#include "base/number_text.h"
#include "io/html_report.h"
#include "io/text_table.h"

namespace spile {
namespace {

// From the first line or the second, as the first may be a header.
char separator_in(Lines lines) {
    const std::string_view first = lines.text();
    const std::string_view second = lines.next_with_content() ? lines.text() : first;
    if (first.find('\t') != std::string_view::npos && second.find('\t') != std::string_view::npos &&
        first.find(' ') != std::string_view::npos && !separator_of(first)) {
        return '\t';  // the names hold blanks
    }
    if (const std::optional<char> separator = separator_of(second)) {
        return *separator;
    }
    return first.find(';') != std::string_view::npos ? ';' : ',';
}

std::string column_name(std::string_view text, std::size_t index) {
    if (text.empty()) {
        return fmt::format("column{}", index + 1);
    }
    const bool is_utf8 = markup_text(text).find("\xEF\xBF\xBD") == std::string::npos;
    return is_utf8 ? std::string(text) : plain_ascii(text);
}

// A spreadsheet must not take a name for a formula.
std::string csv_name(const std::string& name) {
    std::string text = name.find_first_of("=+-@") == 0 && !parse_number(name) ? "'" : "";
    for (const char letter : name) {
        text += letter == '"' ? '\'' : (letter == '\n' || letter == '\r' ? ' ' : letter);
    }
    return text.find_first_of(",;#") == std::string::npos ? text : '"' + text + '"';
}

}  // namespace

Samples read_samples(const std::filesystem::path& file) {
    const std::string text = decoded_text(read_file(file));
    Lines lines(text);
    Samples samples;
    if (lines.next_with_content()) {
        const char separator = separator_in(lines);
        std::vector<std::string_view> fields;
        split_fields(lines.text(), separator, fields);
        const bool has_header = !fields.empty() && !is_numeric(fields.front());
        for (std::size_t i = 0; i < fields.size(); ++i) {
            samples.names.push_back(column_name(has_header ? fields[i] : "", i));
        }
        samples.columns.resize(fields.size());
        for (bool more = !has_header || lines.next_with_content(); more; more = lines.next_with_content()) {
            split_fields(lines.text(), separator, fields);
            if (fields.size() != samples.columns.size()) {
                throw InputError(
                    fmt::format("the row has {} columns, but the first has {}", fields.size(), samples.columns.size()),
                    "Complete the row or remove it", {file.string(), lines.number()});
            }
            for (std::size_t i = 0; i < fields.size(); ++i) {
                const std::optional<double> number = field_number(fields[i]);
                if (!number) {
                    throw InputError(fmt::format("{} in column {} is not a number", quoted_excerpt(fields[i]), i + 1),
                                     "Correct it or remove the row", {file.string(), lines.number()});
                }
                samples.columns[i].push_back(*number);
            }
        }
    }
    if (samples.row_count() == 0) {
        throw InputError("the file has no rows of numbers", "Give a row for each sample", {file.string()});
    }
    return samples;
}

std::string samples_csv(const Samples& samples) {
    std::string text;
    for (const std::string& name : samples.names) {
        text += csv_name(name) + (&name == &samples.names.back() ? '\n' : ',');
    }
    for (std::size_t row = 0; row < samples.row_count(); ++row) {
        for (const std::vector<double>& column : samples.columns) {
            text += exact_text(column[row]);
            text += &column == &samples.columns.back() ? '\n' : ',';
        }
    }
    return text;
}

}  // namespace spile
