#include <QAction>
#include <QHBoxLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QPainter>
#include <QProgressBar>
#include <QStatusBar>
#include <QTimer>
#include <QToolButton>

#include "ui/editing/editor.h"
#include "ui/panels/panels.h"
#include "ui/panels/widgets.h"
#include "ui/session.h"
#include "ui/text.h"
#include "ui/viewport/viewport.h"

namespace spile::ui {
namespace {

// One line that gives way when room is short, and then has its whole text in its tooltip.
class Line : public QLabel {
public:
    explicit Line(const QString& name) {
        setObjectName(name);
        setTextFormat(Qt::PlainText);
        setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    }

    void say(const QString& text) {
        if (text != this->text()) {
            setText(text);
            setToolTip(tooltip(text.toStdString()));
        }
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter(this).drawText(rect(), Qt::AlignVCenter, fontMetrics().elidedText(text(), Qt::ElideRight, width()));
    }
};

class PromptBar : public QWidget {
public:
    explicit PromptBar(Editor& editor) : editor_(editor) {
        input_->setObjectName("coordinates");
        input_->setAccessibleName("Coordinates");
        input_->setFixedWidth(190);
        input_->setPlaceholderText("x,y");
        input_->setToolTip("Type x,y or x,y,z or @dx,dy or @length<angle, then Enter");
        input_->installEventFilter(this);
        auto* row = new QHBoxLayout(this);
        row->setContentsMargins(10, 3, 6, 3);
        row->addWidget(prompt_, 1);
        row->addWidget(input_);
        prompt_->say(qt(editor.prompt()));
        connect(&editor, &Editor::prompt_changed, this, [this] { prompt_->say(qt(editor_.prompt())); });
        connect(&editor, &Editor::pointed, input_, &QLineEdit::setPlaceholderText);
        connect(&editor, &Editor::typing_started, this, [this](const QString& text) {
            input_->setFocus();
            input_->setText(text);
        });
        connect(input_, &QLineEdit::returnPressed, this, [this] { editor_.type(take_text().trimmed().toStdString()); });
    }

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        const bool is_escape =
            event->type() == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape;
        if (is_escape) {
            take_text();
        }
        return is_escape;
    }

private:
    QString take_text() {
        QString text = input_->text();
        input_->clear();
        editor_.viewport().setFocus();
        return text;
    }

    Editor& editor_;
    Line* prompt_ = new Line("prompt");
    QLineEdit* input_ = new QLineEdit;
};

class StatusBar : public QStatusBar {
public:
    StatusBar(Session& session, const QList<QAction*>& switches) : session_(session) {
        setSizeGripEnabled(false);
        setContentsMargins(8, 0, 4, 0);
        addWidget(message_, 1);
        progress_->setFixedSize(220, 16);
        stop_ = make_button("delete", "Stop computing", [&session] { session.stop(); });
        stop_->setObjectName("stop");
        addPermanentWidget(progress_);
        addPermanentWidget(stop_);
        for (QAction* action : switches) {
            auto* button = new QToolButton;
            button->setDefaultAction(action);
            button->setFocusPolicy(Qt::NoFocus);
            addPermanentWidget(button);
        }
        show_progress(false);

        // Work that ends at once must not make the bar flicker.
        delay_.setSingleShot(true);
        connect(&delay_, &QTimer::timeout, this, [this] { show_progress(true); });
        connect(&session, &Session::said, this, [this](const QString& text) { message_->say(text); });
        for (const auto outdating : {&Session::opened, &Session::committed}) {
            connect(&session, outdating, this, [this] { message_->say({}); });
        }
        connect(&session, &Session::progressed, this, [this](double fraction, const QString& stage) {
            progress_->setValue(static_cast<int>(fraction * 100.0));
            progress_->setFormat(stage);
        });
        connect(&session, &Session::changed, this, [this] {
            if (!session_.is_busy()) {
                delay_.stop();
                show_progress(false);
            } else if (!delay_.isActive() && progress_->isHidden()) {
                delay_.start(200);
            }
        });
    }

private:
    void show_progress(bool shown) {
        progress_->setVisible(shown);
        stop_->setVisible(shown);
    }

    Session& session_;
    Line* message_ = new Line("message");
    QProgressBar* progress_ = new QProgressBar;
    QToolButton* stop_;
    QTimer delay_;
};

}  // namespace

QWidget* make_prompt_bar(Editor& editor) {
    return new PromptBar(editor);
}

QStatusBar* make_status_bar(Session& session, const QList<QAction*>& switches) {
    return new StatusBar(session, switches);
}

}  // namespace spile::ui
