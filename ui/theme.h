#pragma once

#include <QColor>
#include <QIcon>

#include "ui/viewport/drawing.h"

namespace spile::ui {

enum class Theme { Light, Dark };

// Restyles the whole application.
void apply_theme(Theme theme);
[[nodiscard]] Theme current_theme();

[[nodiscard]] QColor colour(Ink ink);

// The colour of a plot's series or a basis function.
[[nodiscard]] QColor series_colour(int index);

// resources/icons/NAME.svg, which follows the theme and is drawn afresh at each size. Null if there is none.
[[nodiscard]] QIcon icon(const QString& name);

}  // namespace spile::ui
