#pragma once

#include <QList>
#include <QString>
#include <functional>

class QAction;
class QStatusBar;
class QWidget;

// The parts of the window. Each keeps itself up to date with the session.
namespace spile::ui {

class Editor;
class ProjectFiles;
class Session;
class Tab;

// Left: the list of steps.
[[nodiscard]] QWidget* make_step_list(Session& session);

// Right: the current step's inputs, parameters, results, display settings and exports.
[[nodiscard]] QWidget* make_step_panel(Editor& editor);

// Under the viewport: what the next click does, and where coordinates are typed.
[[nodiscard]] QWidget* make_prompt_bar(Editor& editor);

// The last message, progress with a button to stop, and a button for each of `switches`.
[[nodiscard]] QStatusBar* make_status_bar(Session& session, const QList<QAction*>& switches);

// Bottom: the tabs that suit the current step.
[[nodiscard]] QWidget* make_bottom_tabs(Session& session);
[[nodiscard]] Tab* make_point_table(Session& session);
[[nodiscard]] Tab* make_knot_strip(Session& session);

// In place of the viewport while there is no project. `run` triggers a command by name.
[[nodiscard]] QWidget* make_start_page(ProjectFiles& files, const std::function<void(const QString&)>& run);

}  // namespace spile::ui
