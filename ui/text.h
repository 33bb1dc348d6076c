#pragma once

#include <QString>
#include <string>
#include <string_view>

#include "ui/words.h"

namespace spile::ui {

[[nodiscard]] inline QString qt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

// A message with a capital, unless it starts with a file's name.
[[nodiscard]] inline QString sentence(std::string_view message) {
    const QString text = qt(message);
    const QString first_word = text.section(' ', 0, 0);
    return first_word.contains('.') || first_word.contains('/') ? text : text.left(1).toUpper() + text.mid(1);
}

// "tool-diameter" becomes "Tool diameter".
[[nodiscard]] inline QString title_of(std::string_view name) {
    const QString words = name == "t-spline" ? qt(name) : qt(name).replace('-', ' ');
    return words.left(1).toUpper() + words.mid(1);
}

// For a tooltip, which would otherwise take the user's text for markup and never wrap.
[[nodiscard]] inline QString tooltip(std::string_view text) {
    return text.empty() ? QString() : "<p>" + qt(text).toHtmlEscaped() + "</p>";
}

}  // namespace spile::ui
