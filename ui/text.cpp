#include "ui/text.h"

#include <QRegularExpression>
#include <map>

namespace spile::ui {
namespace {

QString with_capital(const QString& text) {
    return text.left(1).toUpper() + text.mid(1);
}

}  // namespace

QString title_of(std::string_view name) {
    static const std::map<std::string_view, std::string_view> irregular{{"t-spline", "T-spline"},
                                                                        {"u-bend", "U-bend"},
                                                                        {"l-shape", "L-shape"},
                                                                        {"scordelis-lo", "Scordelis-Lo roof"},
                                                                        {"thick-cylinder-3d", "Thick cylinder in 3D"}};
    const auto found = irregular.find(name);
    return found != irregular.end() ? qt(found->second) : with_capital(qt(name).replace('-', ' '));
}

QString sentence(std::string_view message) {
    static const QRegularExpression option("(?<= )--([a-z][a-z-]*)");
    QString text = qt(message);
    for (auto match = option.match(text); match.hasMatch(); match = option.match(text)) {
        text.replace(match.capturedStart(), match.capturedLength(), title_of(match.captured(1).toStdString()));
    }
    const QString first_word = text.section(' ', 0, 0);
    return first_word.contains('.') || first_word.contains('/') ? text : with_capital(text);
}

}  // namespace spile::ui
