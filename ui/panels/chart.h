#pragma once

#include <QWidget>

#include "base/plot.h"

namespace spile::ui {

// Draws a plot, and reads out the point under the pointer.
class Chart : public QWidget {
public:
    explicit Chart(Plot plot);

    void set_plot(Plot plot);
    [[nodiscard]] const Plot& plot() const { return plot_; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    Plot plot_;
    std::optional<QPointF> pointer_;
};

}  // namespace spile::ui
