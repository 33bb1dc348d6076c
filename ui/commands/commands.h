#pragma once

#include <QString>
#include <functional>
#include <map>
#include <vector>

class QAction;
class QMainWindow;
class QMenu;

namespace spile::ui {

class Editor;
class ProjectFiles;
class Session;
class Viewport;

// A menu entry, which knows when it applies. If `run` throws, the user is told why.
struct Command {
    QString name;  // also its icon's, if there is one
    QString title;
    QString keys{};  // alternatives are parted by "; "
    QString tip{};
    std::function<void()> run;
    std::function<bool()> is_enabled{};
    std::function<bool()> is_checked{};
    std::function<QString()> live_title{};
    bool keeps_tool = false;  // otherwise it first cancels any gesture that is under way
};

// The window's commands, and the parts of it that they work on.
class Commands {
public:
    Commands(QMainWindow& window, Editor& editor, ProjectFiles& files);

    QMainWindow& window;
    Editor& editor;
    Session& session;
    Viewport& viewport;
    ProjectFiles& files;

    void add(const QString& menu_title, Command command);
    void add_separator(const QString& menu_title);

    // Made on first use, before Help.
    [[nodiscard]] QMenu& menu(const QString& title);

    // Null if there is none.
    [[nodiscard]] QAction* action(const QString& name) const;

    // Those that exist, with a separator for each empty name.
    [[nodiscard]] QList<QAction*> actions(const QStringList& names) const;

    void refresh();

private:
    std::vector<std::pair<QAction*, Command>> commands_;
    std::map<QString, QMenu*> menus_;
};

// Each is defined in the file of its name.
void add_file_commands(Commands& commands);
void add_edit_commands(Commands& commands);
void add_view_commands(Commands& commands);
void add_draw_commands(Commands& commands);
void add_transform_commands(Commands& commands);
void add_analysis_commands(Commands& commands);

// One for each operation in the catalogue that no mouse tool has claimed, by adding a command of its name.
void add_operation_commands(Commands& commands);

}  // namespace spile::ui
