#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "base/input_error.h"
#include "io/text_table.h"

namespace spile {
namespace {

constexpr char32_t replacement = 0xFFFD;

void append_utf8(std::string& text, char32_t code) {
    const int extra = code < 0x80 ? 0 : (code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3));
    text += static_cast<char>(std::array{0x00U, 0xC0U, 0xE0U, 0xF0U}[extra] | code >> (6 * extra));
    for (int k = extra - 1; k >= 0; --k) {
        text += static_cast<char>(0x80U | (code >> (6 * k) & 0x3FU));
    }
}

std::string from_wide(std::string_view bytes, std::size_t size, bool big_endian) {
    const auto unit_at = [&](std::size_t at) {
        char32_t unit = 0;
        for (std::size_t k = 0; k < size && at + size <= bytes.size(); ++k) {
            unit = unit << 8U | static_cast<unsigned char>(bytes[at + (big_endian ? k : size - 1 - k)]);
        }
        return unit;
    };
    std::string text;
    for (std::size_t at = 0; at + size <= bytes.size(); at += size) {
        char32_t code = unit_at(at);
        if (code >> 10U == 0x36 && unit_at(at + size) >> 10U == 0x37) {
            at += size;
            code = 0x10000 + ((code & 0x3FFU) << 10U | (unit_at(at) & 0x3FFU));
        }
        append_utf8(text, code >> 11U == 0x1B || code > 0x10FFFF ? replacement : code);
    }
    return text;
}

// Without its mark, UTF-16 shows by the zero in nearly every second byte.
bool is_bare_utf16(std::string_view bytes, bool big_endian) {
    const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 200);
    std::size_t plain = 0;
    for (std::size_t k = 0; k < pairs; ++k) {
        plain += bytes[2 * k + (big_endian ? 0 : 1)] == '\0' && bytes[2 * k + (big_endian ? 1 : 0)] >= '\t' ? 1 : 0;
    }
    return pairs > 1 && 10 * plain >= 9 * pairs;
}

bool is_utf8(std::string_view bytes) {
    for (std::size_t at = 0; at < bytes.size();) {
        if (std::uint64_t word = 0; at + 8 <= bytes.size()) {
            std::memcpy(&word, &bytes[at], 8);
            if ((word & 0x8080808080808080U) == 0) {
                at += 8;
                continue;
            }
        }
        const auto lead = static_cast<unsigned char>(bytes[at++]);
        if (lead >= 0x80 && (lead < 0xC2 || lead > 0xF4)) {
            return false;
        }
        for (int extra = lead < 0x80 ? 0 : (lead < 0xE0 ? 1 : (lead < 0xF0 ? 2 : 3)); extra > 0; --extra) {
            if (at == bytes.size() || (bytes[at++] & 0xC0) != 0x80) {
                return false;
            }
        }
    }
    return true;
}

std::string from_windows_1252(std::string_view bytes) {
    constexpr std::u32string_view upper = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    std::string text;
    for (const unsigned char byte : bytes) {
        append_utf8(text, byte >= 0x80 && byte < 0xA0 ? upper[byte - 0x80] : byte);
    }
    return text;
}

// Returns that lead up to a line feed are left, as blanks.
void end_lines_with_feeds(std::string& text) {
    for (std::size_t at = text.find('\r'); at != std::string::npos; at = text.find('\r', at)) {
        const std::size_t end = std::min(text.find_first_not_of('\r', at), text.size());
        if (end == text.size() || text[end] != '\n') {
            text.replace(at, end - at, end - at, '\n');
        }
        at = end;
    }
}

}  // namespace

std::string decoded_text(std::string bytes) {
    using namespace std::string_view_literals;
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
        bytes = from_wide(bytes, 4, bytes.front() == '\0');
    } else if (bytes.starts_with("\xFF\xFE") || is_bare_utf16(bytes, false)) {
        bytes = from_wide(bytes, 2, false);
    } else if (bytes.starts_with("\xFE\xFF") || is_bare_utf16(bytes, true)) {
        bytes = from_wide(bytes, 2, true);
    }
    std::size_t marks = 0;
    while (std::string_view(bytes).substr(marks).starts_with("\xEF\xBB\xBF")) {
        marks += 3;
    }
    bytes.erase(0, marks);
    if (bytes.ends_with('\x1A')) {  // the end-of-file mark of DOS
        bytes.pop_back();
    }
    if (bytes.find('\0') != std::string::npos) {
        throw InputError("the file is not text", "Save it as CSV or plain text");
    }
    end_lines_with_feeds(bytes);
    return is_utf8(bytes) ? std::move(bytes) : from_windows_1252(bytes);
}

}  // namespace spile
