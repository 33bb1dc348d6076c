#pragma once

#include <optional>

#include "project/perform.h"

class QWidget;

namespace spile::ui {

class Session;

// Asks for a format, its options and a file, writes the step, and records the export in it for `spile run`.
void show_export_dialog(QWidget* parent, Session& session, const std::string& id,
                        const std::optional<Export>& earlier = {});

// Asks for a reader's options until the file is read or the user gives up. `error` is why it is being asked.
[[nodiscard]] std::optional<Outcome> show_import_dialog(QWidget* parent, const std::filesystem::path& file,
                                                        const std::string& error = {});

}  // namespace spile::ui
