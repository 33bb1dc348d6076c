#include "ui/main_window.h"

#include <QApplication>
#include <QBuffer>
#include <QCloseEvent>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QMimeData>
#include <QSettings>
#include <QSplitter>
#include <QStackedWidget>
#include <QStatusBar>
#include <QToolBar>
#include <QToolButton>
#include <QVBoxLayout>

#include "base/files.h"
#include "ui/panels/panels.h"
#include "ui/panels/widgets.h"
#include "ui/theme.h"
#include "ui/viewport/viewport.h"

namespace spile::ui {
namespace {

QWidget* column_of(std::initializer_list<QWidget*> widgets, int stretching) {
    auto* column = new QWidget;
    auto* layout = new QVBoxLayout(column);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(0);
    for (QWidget* widget : widgets) {
        layout->addWidget(widget, layout->count() == stretching ? 1 : 0);
    }
    return column;
}

QSplitter* splitter_of(Qt::Orientation orientation, std::initializer_list<QWidget*> widgets, const QList<int>& sizes,
                       int stretching) {
    auto* splitter = new QSplitter(orientation);
    splitter->setHandleWidth(1);
    for (QWidget* widget : widgets) {
        splitter->addWidget(widget);
    }
    splitter->setStretchFactor(stretching, 1);
    splitter->setCollapsible(stretching, false);
    splitter->setSizes(sizes);
    return splitter;
}

// On X11 a text field takes Ctrl+E for "end of line". This leaves it to Export, once the field has reported its value.
class ExportKey : public QObject {
public:
    using QObject::QObject;

    bool eventFilter(QObject* watched, QEvent* event) override {
        if (event->type() != QEvent::ShortcutOverride ||
            static_cast<QKeyEvent*>(event)->keyCombination() != (Qt::CTRL | Qt::Key_E)) {
            return false;
        }
        auto* field = qobject_cast<QLineEdit*>(watched);
        if (field == nullptr || field->window() != parent()) {
            return false;
        }
        field->clearFocus();
        return true;
    }
};

}  // namespace

MainWindow::MainWindow()
    : viewport_(new Viewport),
      editor_(session_, *viewport_),
      files_(editor_, *this),
      commands_(*this, editor_, files_),
      pages_(new QStackedWidget) {
    apply_theme(QSettings().value("dark").toBool() ? Theme::Dark : Theme::Light);
    setWindowIcon(icon("spilework").pixmap(128));
    setAcceptDrops(true);
    setContextMenuPolicy(Qt::NoContextMenu);
    for (const auto add : {add_file_commands, add_edit_commands, add_view_commands, add_draw_commands,
                           add_transform_commands, add_analysis_commands, add_operation_commands}) {
        add(commands_);
    }
    QCoreApplication::instance()->installEventFilter(new ExportKey(this));
    add_tool_bar();
    pages_->addWidget(make_start_page(files_, [this](const QString& name) { commands_.action(name)->trigger(); }));
    pages_->addWidget(make_workspace());
    setCentralWidget(pages_);
    setStatusBar(make_status_bar(
        session_, commands_.actions({"snap-grid", "snap-ortho", "snap-end", "snap-midpoint", "snap-point"})));

    connect(&session_, &Session::changed, this, &MainWindow::refresh);
    connect(&session_, &Session::opened, this, [this] { pages_->setCurrentIndex(1); });
    connect(&files_, &ProjectFiles::changed, this, &MainWindow::refresh);
    connect(viewport_, &Viewport::view_changed, this, [this] { commands_.refresh(); });
    connect(&editor_, &Editor::prompt_changed, this, [this] {
        if (editor_.is_under_way() && pages_->currentIndex() == 0) {
            pages_->setCurrentIndex(1);
            viewport_->setFocus();
        }
    });
    resize(1400, 880);
    restoreGeometry(QSettings().value("geometry").toByteArray());
    refresh();
}

// The panels go before the session that they show.
MainWindow::~MainWindow() {
    delete takeCentralWidget();
    setStatusBar(nullptr);
}

void MainWindow::add_tool_bar() {
    QToolBar* bar = addToolBar("Tools");
    bar->setMovable(false);
    bar->setIconSize({24, 24});
    bar->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
    const std::vector<std::pair<QString, QString>> buttons{{"open", "Open"},
                                                           {"save", "Save"},
                                                           {"export", "Export"},
                                                           {},
                                                           {"undo", "Undo"},
                                                           {"redo", "Redo"},
                                                           {},
                                                           {"curve", "Curve"},
                                                           {"through", "Through"},
                                                           {"line", "Line"},
                                                           {"polyline", "Polyline"},
                                                           {"arc-through", "Arc"},
                                                           {"circle", "Circle"},
                                                           {},
                                                           {"move", "Move"},
                                                           {"rotate", "Rotate"},
                                                           {"scale", "Scale"},
                                                           {"mirror", "Mirror"},
                                                           {},
                                                           {"extrude", "Extrude"},
                                                           {"revolve", "Revolve"},
                                                           {"loft", "Loft"},
                                                           {"sweep", "Sweep"},
                                                           {},
                                                           {"fit", "Fit"},
                                                           {"post", "Program"},
                                                           {"form", "Form"},
                                                           {"measure", "Measure"}};
    for (const auto& [name, label] : buttons) {
        for (QAction* action : commands_.actions({name})) {
            action->setIconText(label);
            bar->addAction(action);
        }
    }
}

QWidget* MainWindow::make_workspace() {
    auto* view_bar = new QToolBar;
    view_bar->setIconSize({18, 18});
    view_bar->addActions(
        commands_.actions({"view-top", "view-front", "view-right", "view-isometric", "", "zoom-all", "perspective",
                           "grid", "", "plane-xy", "plane-xz", "plane-yz", "", "points-on", "comb", "zebra"}));

    QWidget* steps = make_step_list(session_);
    auto* menu = new QMenu(this);
    menu->addActions(commands_.actions({"rename", "duplicate", "hidden", "delete", "", "points-on", "points-off",
                                        "detach", "select-row", "select-column", "", "zoom-selected", "export"}));
    steps->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(steps, &QWidget::customContextMenuRequested, menu,
            [menu, steps](QPoint at) { menu->popup(steps->mapToGlobal(at)); });
    connect(&editor_, &Editor::menu_requested, menu, [menu](QPoint at) { menu->popup(at); });

    QLabel* heading = make_label("STEPS", "heading");
    heading->setStyleSheet("padding-left: 8px");
    QWidget* view = column_of({view_bar, viewport_, make_prompt_bar(editor_)}, 1);
    QWidget* middle = splitter_of(Qt::Vertical, {view, make_bottom_tabs(session_)}, {560, 200}, 0);
    return splitter_of(Qt::Horizontal, {column_of({heading, steps}, 1), middle, make_step_panel(editor_)},
                       {220, 850, 330}, 1);
}

void MainWindow::refresh() {
    if (!session_.document().steps().empty()) {
        pages_->setCurrentIndex(1);
    }
    setWindowTitle(files_.title() + "[*] – Spilework");
    setWindowModified(files_.is_modified());
    commands_.refresh();
}

void MainWindow::settle() {
    QCoreApplication::processEvents();
    while (session_.is_busy()) {
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
    // The last result announces a change, which in turn posts new layouts.
    for (int round = 0; round < 3; ++round) {
        QCoreApplication::processEvents();
    }
}

void MainWindow::closeEvent(QCloseEvent* event) {
    editor_.cancel();
    event->setAccepted(files_.may_discard());
    if (event->isAccepted()) {
        QSettings().setValue("geometry", saveGeometry());
    }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (event->mimeData()->hasUrls() && event->mimeData()->urls().value(0).isLocalFile()) {
        event->setDropAction(Qt::CopyAction);
        event->accept();
    }
}

// The files open after the drop has returned, so that a question never holds up the program that they came from.
void MainWindow::dropEvent(QDropEvent* event) {
    const auto open_all = [this, urls = event->mimeData()->urls()] {
        for (const QUrl& url : urls) {
            if (url.isLocalFile()) {
                files_.open(url.toLocalFile());
            }
        }
    };
    QMetaObject::invokeMethod(this, open_all, Qt::QueuedConnection);
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

void save_picture(QWidget& widget, const QString& file) {
    QBuffer png;
    widget.window()->grab(QRect(widget.mapTo(widget.window(), QPoint()), widget.size())).save(&png, "PNG");
    write_file(file.toStdString(), png.data().toStdString());
}

}  // namespace spile::ui
