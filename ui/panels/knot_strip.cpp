#include <QComboBox>
#include <QHBoxLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QPainter>
#include <QToolButton>

#include "base/input_error.h"
#include "base/lists.h"
#include "spline/basis.h"
#include "ui/editing/control_net.h"
#include "ui/editing/knot_edits.h"
#include "ui/panels/panels.h"
#include "ui/panels/widgets.h"
#include "ui/session.h"
#include "ui/text.h"
#include "ui/theme.h"
#include "ui/views/tab.h"

namespace spile::ui {
namespace {

constexpr double side_margin = 24.0;
constexpr double strip_height = 44.0;

// The basis functions, over a strip of knots that can be dragged.
class KnotCanvas : public QWidget {
public:
    KnotCanvas(Session& session, std::function<void()> on_change)
        : session_(session), on_change_(std::move(on_change)) {
        setObjectName("knot-strip");
        setAccessibleName("Knots");
        setFocusPolicy(Qt::StrongFocus);
        setMinimumHeight(90);
    }

    void present(const std::string& id, Direction along) {
        spline_ = editable_spline(session_, id);
        if (id != id_ || along != along_ || spline_.is_empty() ||
            (!drag_ && knot_ && knots().multiplicity(*knot_) == 0)) {
            knot_.reset();
        }
        id_ = id;
        along_ = along;
        update();
        on_change_();
    }

    [[nodiscard]] const Data& spline() const { return spline_; }
    [[nodiscard]] const std::optional<double>& knot() const { return knot_; }

    // Adds to the selected knot's repeats; `change` of none removes it altogether.
    void repeat(std::optional<int> change) {
        if (knot_) {
            const int multiplicity = change ? knots().multiplicity(*knot_) + *change : 0;
            commit(change == 1 ? "Repeat a knot" : "Remove a knot", *knot_,
                   [&] { return with_knot_repeated(spline_, along_, *knot_, multiplicity); });
        }
    }

    void move_to(double to) {
        if (knot_ && to != *knot_) {
            commit("Move a knot", to, [&] { return with_knot_slid(spline_, along_, *knot_, to); });
        }
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.fillRect(rect(), colour(Ink::Background));
        if (!spline_.is_empty()) {
            paint_knots(painter);
            paint_basis(painter);
        }
    }

    void mousePressEvent(QMouseEvent* event) override {
        if (event->button() == Qt::LeftButton && !spline_.is_empty()) {
            knot_ = knot_near(event->position().x());
            pressed_x_ = event->position().x();
            is_held_ = knot_.has_value();
            update();
            on_change_();
        }
    }

    void mouseMoveEvent(QMouseEvent* event) override {
        if (!is_held_ || !knot_ || (!drag_ && std::abs(event->position().x() - pressed_x_) < 3.0)) {
            return;
        }
        if (!drag_) {
            drag_.emplace(HandEdit(session_, id_, spline_), *knot_);
        }
        const std::vector<double> breaks = knots_of(drag_->first.original(), along_).breaks();
        const auto own = std::find(breaks.begin(), breaks.end(), drag_->second);
        const double to = std::clamp(parameter_at(event->position().x()), *(own - 1), *(own + 1));
        try {
            dragged_ = with_knot_slid(drag_->first.original(), along_, drag_->second, to);
            knot_ = to;
            drag_->first.preview(dragged_);
        } catch (const InputError&) {
            // It cannot merge with this neighbour, so it stays where it last could be.
        }
    }

    void mouseReleaseEvent(QMouseEvent* /*event*/) override {
        if (drag_ && !dragged_.is_empty() && knot_ != drag_->second) {
            drag_->first.commit(dragged_, "Move a knot");
        }
        end_drag();
    }

    void mouseDoubleClickEvent(QMouseEvent* event) override {
        if (spline_.is_empty() || event->button() != Qt::LeftButton) {
            return;
        }
        knot_ = knot_near(event->position().x());
        const double t = parameter_at(event->position().x());
        if (knot_) {
            repeat(1);
        } else if (t > knots().start() && t < knots().end()) {
            commit("Insert a knot", t, [&] { return with_knot_repeated(spline_, along_, t, 1); });
        }
    }

    bool event(QEvent* event) override {
        if (event->type() == QEvent::ShortcutOverride &&
            (drag_ || static_cast<QKeyEvent*>(event)->key() == Qt::Key_Delete)) {
            event->accept();
            return true;
        }
        return QWidget::event(event);
    }

    void keyPressEvent(QKeyEvent* event) override {
        if (drag_) {
            if (event->key() == Qt::Key_Escape) {
                knot_ = drag_->second;
                end_drag();
            }
        } else if (event->key() == Qt::Key_Delete) {
            repeat({});
        } else if (event->key() == Qt::Key_Plus || event->key() == Qt::Key_Minus) {
            repeat(event->key() == Qt::Key_Plus ? 1 : -1);
        } else {
            QWidget::keyPressEvent(event);
        }
    }

private:
    [[nodiscard]] const Knots& knots() const { return knots_of(spline_, along_); }
    [[nodiscard]] double span_width() const { return width() - 2.0 * side_margin; }
    [[nodiscard]] double x_of(double t) const {
        return side_margin + span_width() * (t - knots().start()) / (knots().end() - knots().start());
    }

    // Rounded to less than a pixel, so that the knot is a short number.
    [[nodiscard]] double parameter_at(double x) const {
        const double range = knots().end() - knots().start();
        const int decimals = std::clamp(static_cast<int>(std::ceil(std::log10(span_width() / range))), 0, 15);
        const double t = knots().start() + range * (x - side_margin) / span_width();
        return parse_number(fixed_text(t, decimals)).value_or(t);
    }

    // The ends of the domain are not offered.
    [[nodiscard]] std::optional<double> knot_near(double x) const {
        const std::vector<double> breaks = knots().breaks();
        std::optional<double> nearest;
        for (std::size_t i = 1; i + 1 < breaks.size(); ++i) {
            if (std::abs(x_of(breaks[i]) - x) < (nearest ? std::abs(x_of(*nearest) - x) : 8.0)) {
                nearest = breaks[i];
            }
        }
        return nearest;
    }

    void commit(const std::string& action, double knot_after, const std::function<Data()>& edit) {
        session_.attempt([&] {
            const Data after = edit();
            HandEdit(session_, id_, spline_).commit(after, action);
            session_.select_items({});
            knot_ = knot_after;
        });
    }

    void end_drag() {
        if (drag_) {
            session_.abandon();
        }
        drag_.reset();
        dragged_ = {};
        is_held_ = false;
    }

    [[nodiscard]] std::vector<bool> selected_functions() const {
        const ControlNet net = net_of(spline_);
        std::vector<bool> selected(knots().count());
        if (editable_geometry(session_, id_).type() == spline_.type()) {
            for (const int item : net.own(session_.selection().items)) {
                selected[net.columns == 0 ? item : (along_ == Direction::U ? item / net.columns : item % net.columns)] =
                    true;
            }
        }
        return selected;
    }

    void paint_basis(QPainter& painter) const {
        const double floor = height() - strip_height;
        const std::vector<double> breaks = knots().breaks();
        std::vector<QPolygonF> functions(knots().basis_count());
        for (std::size_t span = 0; span + 1 < breaks.size(); ++span) {
            const int steps = 1 + static_cast<int>((x_of(breaks[span + 1]) - x_of(breaks[span])) / 3.0);
            for (int step = 0; step <= steps; ++step) {
                const double t =
                    std::lerp(breaks[span], std::nextafter(breaks[span + 1], breaks[span]), 1.0 * step / steps);
                const Basis basis = basis_at(knots(), t);
                for (int j = 0; j <= knots().degree(); ++j) {
                    functions[basis.first + j] << QPointF(x_of(t), floor - (floor - 8.0) * basis.values[j]);
                }
            }
        }
        const std::vector<bool> selected = selected_functions();
        const bool has_selection = contains(selected, true);
        for (int i = 0; i < knots().basis_count(); ++i) {
            const int point = knots().point_index(i);
            const QColor plain = has_selection ? colour(Ink::Guide) : series_colour(point);
            painter.setPen(selected[point] ? QPen(colour(Ink::Picked), 2.5)
                                           : QPen(plain, functions.size() > 100 ? 1.0 : 1.4));
            painter.drawPolyline(functions[i]);
        }
    }

    void paint_knots(QPainter& painter) const {
        const double floor = height() - strip_height;
        painter.fillRect(QRectF(0.0, floor + 1.0, width(), strip_height), palette().window());
        double free_from = 0.0;
        for (const double knot : knots().breaks()) {
            const double x = x_of(knot);
            const bool is_end = knot == knots().start() || knot == knots().end();
            const int multiplicity = knots().multiplicity(knot);
            painter.setPen(colour(Ink::GridMajor));
            painter.drawLine(QPointF(x, 4.0), QPointF(x, floor));
            const QColor ink = colour(knot == knot_ ? Ink::Picked : (is_end ? Ink::Guide : Ink::Selected));
            painter.setPen(palette().window().color());
            painter.setBrush(ink);
            for (int repeat = std::min(multiplicity, 4) - 1; repeat >= 0; --repeat) {
                const double top = floor + 2.0 + 4.0 * repeat;
                painter.drawPolygon(QPolygonF({{x, top}, {x + 7.0, top + 11.0}, {x - 7.0, top + 11.0}}));
            }
            const int continuity = knots().degree() - multiplicity;
            QString text = continuity < 0 ? "gap" : "C" + QString::number(continuity);
            text = is_end && !knots().is_periodic() ? qt(rounded_text(knot, 3)) : text;
            if (x - 11.0 > free_from || knot == knot_) {
                painter.setPen(knot == knot_ ? ink : colour(Ink::Points));
                painter.drawText(QRectF(x - 24.0, height() - 18.0, 48.0, 16.0), Qt::AlignCenter, text);
                free_from = x + 11.0;
            }
        }
    }

    Session& session_;
    std::function<void()> on_change_;
    std::string id_;
    Direction along_ = Direction::U;
    Data spline_;
    std::optional<double> knot_;
    bool is_held_ = false;
    double pressed_x_ = 0.0;
    std::optional<std::pair<HandEdit, double>> drag_;  // with where the knot started
    Data dragged_;
};

class KnotStrip : public Tab {
public:
    explicit KnotStrip(Session& session) : canvas_(new KnotCanvas(session, [this] { describe(); })) {
        direction_->setObjectName("knot-direction");
        direction_->addItems({"Along u", "Along v"});
        value_->setObjectName("knot-value");
        value_->setFixedWidth(110);
        value_->setToolTip("The selected knot's parameter");
        status_->setObjectName("knot-status");
        status_->setWordWrap(false);
        status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        for_a_knot_ = {value_, make_button("plus", "Repeat the knot (+)", [this] { canvas_->repeat(1); }),
                       make_button("minus", "Repeat it once less (-)", [this] { canvas_->repeat(-1); }),
                       make_button("delete", "Remove the knot (Delete)", [this] { canvas_->repeat({}); })};
        auto* bar = new QHBoxLayout;
        bar->setContentsMargins(8, 2, 8, 2);
        bar->addWidget(direction_);
        bar->addWidget(status_, 1);
        for (QWidget* widget : for_a_knot_) {
            bar->addWidget(widget);
        }
        auto* column = new QVBoxLayout(this);
        column->setContentsMargins(0, 0, 0, 0);
        column->setSpacing(0);
        column->addWidget(canvas_, 1);
        column->addLayout(bar);
        connect(direction_, &QComboBox::currentIndexChanged, this, [this] { canvas_->present(id_, along()); });
        connect(value_, &QLineEdit::returnPressed, this, [this, &session] {
            const std::optional<double> to = parse_number(value_->text().trimmed().toStdString());
            to ? canvas_->move_to(*to) : session.say("A knot must be a number.");
        });
    }

    void present(const Subject& subject) override {
        id_ = subject.step.id;
        canvas_->present(id_, along());
    }

private:
    [[nodiscard]] Direction along() const { return direction_->currentIndex() == 0 ? Direction::U : Direction::V; }

    void describe() {
        if (canvas_->spline().is_empty()) {
            return;
        }
        const Knots& knots = knots_of(canvas_->spline(), along());
        const std::optional<double> knot = canvas_->knot();
        direction_->setVisible(canvas_->spline().find<Surface>() != nullptr);
        value_->setText(knot ? qt(rounded_text(*knot, 8)) : QString());
        for (QWidget* widget : for_a_knot_) {
            widget->setEnabled(knot.has_value());
        }
        const int multiplicity = knot ? knots.multiplicity(*knot) : 0;
        status_->setText(QString("Degree %1. ").arg(knots.degree()) +
                         (knot ? QString("This knot has multiplicity %1, so the continuity there is C%2.")
                                     .arg(multiplicity)
                                     .arg(knots.degree() - multiplicity)
                               : "Drag a knot, or double-click to insert one."));
    }

    KnotCanvas* canvas_;
    QComboBox* direction_ = new QComboBox;
    QLabel* status_ = make_label({}, "quiet");
    QLineEdit* value_ = new QLineEdit;
    std::vector<QWidget*> for_a_knot_;
    std::string id_;
};

}  // namespace

Tab* make_knot_strip(Session& session) {
    return new KnotStrip(session);
}

}  // namespace spile::ui
