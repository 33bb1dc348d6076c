#pragma once

#include <functional>
#include <memory>

#include <gtest/gtest.h>

#include "spline/surface.h"
#include "support/environment.h"
#include "ui/main_window.h"

namespace spile::ui {

// A window on the display, worked through the window system's own mouse and key events. Every action returns once
// its results are computed and shown. Places are world points, and a click lands on the nearest whole pixel.
class WindowTest : public testing::Test {
protected:
    void SetUp() override;
    void TearDown() override;
    void open_window();
    void open_example(const std::string& name);

    // Looks down on the origin at exactly ten pixels to the millimetre, so that a tenth of a millimetre can be clicked.
    void use_plan_view();
    std::string add(const Data& data, const std::string& name = "Shape");

    void hover(const Vec3& at, Qt::KeyboardModifiers keys = {});
    void press(const Vec3& at, Qt::KeyboardModifiers keys = {});
    void release(const Vec3& at, Qt::KeyboardModifiers keys = {});
    void click(const Vec3& at, Qt::KeyboardModifiers keys = {});
    void click_each(const std::vector<Vec3>& places);
    void double_click(const Vec3& at);
    void drag(const Vec3& from, const Vec3& to, Qt::KeyboardModifiers keys = {});
    void turn_wheel(const Vec3& at, int notches, Qt::KeyboardModifiers keys = {});

    enum class Mouse { Move, Press, Release, Click, DoubleClick };
    void mouse(Mouse action, QWidget& widget, QPoint at, Qt::KeyboardModifiers keys = {},
               Qt::MouseButton button = Qt::LeftButton);
    void click(QWidget& widget);
    void key(Qt::Key key, Qt::KeyboardModifiers keys = {});
    void enter(const std::string& text);  // types it, then Enter
    void set_field(const QString& parameter, const std::string& text);
    void show_tab(const QString& title);

    // Clicks the command's button if it has one, and otherwise its menu entry.
    void run(const QString& command);

    // Answers the next dialogs, in order, as they open.
    void on_dialog(std::function<void(QWidget& dialog)> answer);
    void on_file_dialog(const std::string& file);
    void on_question(const QString& button_text);
    void export_to(const std::string& file);

    // Writes a picture for the manual, if SPILEWORK_PICTURES names a folder.
    void take_picture(const std::string& name, QWidget* widget = nullptr);

    template <class Widget = QWidget>
    [[nodiscard]] Widget& find(const QString& name) {
        auto* found = window->findChild<Widget*>(name);
        return found != nullptr ? *found : throw std::logic_error("no widget " + name.toStdString());
    }

    [[nodiscard]] QPoint pixel_of(const Vec3& at);
    [[nodiscard]] Session& session() { return window->session(); }
    [[nodiscard]] Step step();
    [[nodiscard]] Curve curve(const std::string& id = {});  // of the current step unless another is named
    [[nodiscard]] Surface surface(const std::string& id = {});
    [[nodiscard]] double figure(const std::string& key);
    [[nodiscard]] std::string text_of(const QString& label);
    [[nodiscard]] std::string last_action();
    [[nodiscard]] std::string labels();  // all that the viewport shows, with its captions

    test::ScratchFolder folder;
    std::unique_ptr<MainWindow> window;

private:
    void settle();
    void answer_dialog();

    std::vector<std::function<void(QWidget&)>> answers_;
    QTimer dialog_watch_;
    std::vector<QWidget*> answering_;
};

[[nodiscard]] testing::AssertionResult is_near(const Vec3& actual, const Vec3& expected, double tolerance = 1e-9);

}  // namespace spile::ui
