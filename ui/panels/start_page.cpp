#include <QEvent>
#include <QFileInfo>
#include <QGridLayout>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>

#include "project/catalogue.h"
#include "project/project_file.h"
#include "ui/panels/panels.h"
#include "ui/panels/widgets.h"
#include "ui/project_files.h"
#include "ui/text.h"
#include "ui/theme.h"

namespace spile::ui {
namespace {

struct Topic {
    const char* heading;
    const char* menu;
};

constexpr std::array<Topic, 6> topics{{{"FITTING", "Fit"},
                                       {"PROGRAMS", "Program"},
                                       {"FORM ERROR", "Form"},
                                       {"MODELLING", ""},
                                       {"FIELDS", "Field"},
                                       {"STRESS AND HEAT", "Analysis"}}};

// By the menu of an example's last operation. All the other menus are for modelling.
std::size_t topic_of(const Document& document) {
    const auto place_of = [](std::string_view menu) {
        const auto has_it = [&](const Topic& topic) { return topic.menu == menu; };
        return static_cast<std::size_t>(std::find_if(topics.begin(), topics.end(), has_it) - topics.begin());
    };
    const std::size_t place = place_of(operation_named(document.steps().back().operation).group);
    return place < topics.size() ? place : place_of("");
}

class Card : public QPushButton {
public:
    Card(const QString& title, const QString& text, const QIcon& picture) {
        setProperty("role", "card");
        setAccessibleName(title);
        setCursor(Qt::PointingHandCursor);
        setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        setFixedHeight(92);
        setToolTip(tooltip(text.toStdString()));
        auto* emblem = new QLabel;
        emblem->setPixmap(picture.pixmap({32, 32}, devicePixelRatioF()));
        const qsizetype sentence_end = text.indexOf(". ");
        QLabel* about = make_label(sentence_end < 0 ? text : text.left(sentence_end + 1), "quiet");
        about->setAlignment(Qt::AlignTop);
        auto* grid = new QGridLayout(this);
        grid->setContentsMargins(12, 10, 10, 6);
        grid->setVerticalSpacing(2);
        grid->setHorizontalSpacing(12);
        grid->addWidget(emblem, 0, 0, 2, 1, Qt::AlignTop);
        grid->addWidget(make_label(title, "title"), 0, 1);
        grid->addWidget(about, 1, 1);
        grid->setColumnStretch(1, 1);
        grid->setRowStretch(1, 1);
    }
};

class StartPage : public QScrollArea {
public:
    StartPage(ProjectFiles& files, std::function<void(const QString&)> run) : files_(files), run_(std::move(run)) {
        setObjectName("start-page");
        setWidgetResizable(true);
        setFrameShape(QFrame::NoFrame);
    }

protected:
    // Filled on first showing, so that a window that opens a file never reads the examples.
    void showEvent(QShowEvent* /*event*/) override {
        if (widget() == nullptr) {
            fill();
        }
    }

    void changeEvent(QEvent* event) override {
        QScrollArea::changeEvent(event);
        if (event->type() == QEvent::PaletteChange && widget() != nullptr && theme_ != current_theme()) {
            QMetaObject::invokeMethod(
                this, [this] { fill(); }, Qt::QueuedConnection);
        }
    }

private:
    void fill() {
        theme_ = current_theme();
        auto* sheet = new QWidget;
        sheet->setMaximumWidth(1080);
        column_ = new QVBoxLayout(sheet);
        column_->setContentsMargins(24, 28, 24, 24);
        column_->addWidget(make_label("Spilework", "banner"));
        column_->addWidget(
            make_label("Drop a file here. A sequence of points opens as a fitted curve, a grid as a form map, "
                       "and a program as a backplot.",
                       "quiet"));
        begin("START");
        add("start:draw", "Draw a curve", "Click control points on an empty sheet.", "curve",
            [this] { run_("curve"); });
        add("start:open", "Open a file", "A project, points, a drawing, a CAD part, an image or a program.", "open",
            [this] { run_("open"); });
        const QStringList recent = ProjectFiles::recent().mid(0, 3);
        if (!recent.isEmpty()) {
            begin("RECENT");
        }
        for (const QString& file : recent) {
            add("recent", QFileInfo(file).fileName(), QFileInfo(file).path(), "open",
                [this, file] { files_.open(file); });
        }
        add_examples();
        column_->addStretch();
        auto* page = new QWidget;
        (new QHBoxLayout(page))->addWidget(sheet);
        setWidget(page);
    }

    void begin(const QString& heading) {
        column_->addSpacing(10);
        column_->addWidget(make_label(heading, "heading"));
        cards_ = new QGridLayout;
        cards_->setSpacing(10);
        for (int column = 0; column < 3; ++column) {
            cards_->setColumnStretch(column, 1);
        }
        column_->addLayout(cards_);
    }

    void add(const QString& name, const QString& title, const QString& text, const QString& icon_name,
             const std::function<void()>& click) {
        auto* card = new Card(title, text, icon(icon_name));
        card->setObjectName(name);
        connect(card, &QPushButton::clicked, this, click);
        cards_->addWidget(card, cards_->count() / 3, cards_->count() % 3);
    }

    void add_examples() {
        std::array<std::vector<std::pair<QString, Document>>, topics.size()> examples;
        for (const QString& resource : ProjectFiles::examples()) {
            Document document = ProjectFiles::example(resource).document;
            examples[topic_of(document)].emplace_back(resource, std::move(document));
        }
        for (std::size_t topic = 0; topic < topics.size(); ++topic) {
            begin(QString("EXAMPLES OF ") + topics[topic].heading);
            for (const auto& [resource, document] : examples[topic]) {
                add_example(resource, document);
            }
        }
    }

    // An example's emblem is that of its last operation that has one.
    void add_example(const QString& resource, const Document& document) {
        QString emblem = "spline";
        for (const Step& step : document.steps()) {
            emblem = icon(qt(step.operation)).isNull() ? emblem : qt(step.operation);
        }
        const QString name = QFileInfo(resource).completeBaseName();
        add("example:" + name, title_of(name.toStdString()), qt(document.description()), emblem,
            [this, resource] { files_.open_example(resource); });
    }

    ProjectFiles& files_;
    std::function<void(const QString&)> run_;
    Theme theme_ = Theme::Light;
    QVBoxLayout* column_ = nullptr;
    QGridLayout* cards_ = nullptr;
};

}  // namespace

QWidget* make_start_page(ProjectFiles& files, const std::function<void(const QString&)>& run) {
    return new StartPage(files, run);
}

}  // namespace spile::ui
