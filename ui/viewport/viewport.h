#pragma once

#include <QOpenGLWidget>
#include <functional>

#include "ui/viewport/renderer.h"

namespace spile::ui {

// Shows drawings over a grid, and turns, pans and zooms. The left button and the keys are left to the editor.
class Viewport : public QOpenGLWidget {
    Q_OBJECT

public:
    // Call before the application is made.
    static void request_opengl();

    // Once it is made: why this display cannot show a viewport, and what to do. Empty if it can.
    [[nodiscard]] static QString opengl_fault();

    explicit Viewport(QWidget* parent = nullptr);
    ~Viewport() override;

    // The last drawing with a colour scale or a caption has it shown.
    void set_drawings(std::vector<Drawing> drawings);
    [[nodiscard]] const std::vector<Drawing>& drawings() const { return drawings_; }

    // What the current tool adds: in space, and flat on top.
    void set_sketch(Drawing sketch);
    void set_decorator(std::function<void(QPainter&)> decorator) { decorator_ = std::move(decorator); }
    void redecorate();

    [[nodiscard]] const Camera& camera() const { return camera_; }
    void set_camera(const Camera& camera);
    void look_from(StandardView view);
    void frame(const Box& box);

    // The construction plane, which carries the grid. A standard view sets it.
    [[nodiscard]] WorkPlane plane() const { return plane_; }
    void set_plane(WorkPlane plane);
    [[nodiscard]] double grid_spacing() const;
    [[nodiscard]] bool shows_grid() const { return shows_grid_; }
    void show_grid(bool shown);

    void paint_overlay(QPainter& painter) const;

signals:
    void view_changed();
    void right_clicked(QPoint at);

protected:
    void initializeGL() override;
    void paintGL() override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    void refresh();
    void release_graphics();
    [[nodiscard]] Drawing grid() const;

    Renderer renderer_;
    Camera camera_;
    WorkPlane plane_ = WorkPlane::XY;
    bool shows_grid_ = true;
    Drawing grid_;
    std::vector<Drawing> drawings_;
    Drawing sketch_;
    std::function<void(QPainter&)> decorator_;
    QWidget* overlay_;
    QPointF last_position_;
    bool has_navigated_ = false;
};

}  // namespace spile::ui
