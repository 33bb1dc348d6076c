#include <QFontDatabase>
#include <QPlainTextEdit>
#include <QVBoxLayout>

#include "cam/program.h"
#include "ui/text.h"
#include "ui/views/tab.h"

namespace spile::ui {
namespace {

class ProgramView : public View {
public:
    Drawing draw(const Subject& subject) override {
        const std::vector<Move>& moves = subject.data.get<Program>().moves;
        std::vector<Vec3> rapids;
        double length = 0.0;
        for (const Move& move : moves) {
            length += move.length();
            if (!move.cuts()) {
                rapids.insert(rapids.end(), {move.from, move.to});
            }
        }
        std::vector<Vec3> cuts;
        for (const std::span<const Move> stroke : strokes_of(moves)) {
            const std::vector<Vec3> points = flattened(stroke, std::clamp(length * 1e-5, 1e-4, 0.01));
            for (std::size_t i = 1; i < points.size(); ++i) {
                cuts.insert(cuts.end(), {points[i - 1], points[i]});
            }
        }
        return {{segments(std::move(rapids), {.ink = Ink::Picked}),
                 segments(std::move(cuts), {.ink = subject.is_selected ? Ink::Selected : Ink::Curve, .size = 1.6})}};
    }
};

class Listing : public Tab {
public:
    Listing() {
        text_->setReadOnly(true);
        text_->setFrameShape(QFrame::NoFrame);
        text_->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
        auto* column = new QVBoxLayout(this);
        column->setContentsMargins(0, 0, 0, 0);
        column->addWidget(text_);
    }

    void present(const Subject& subject) override { text_->setPlainText(qt(subject.data.get<Program>().text)); }

private:
    QPlainTextEdit* text_ = new QPlainTextEdit;
};

}  // namespace

void add_program_view(std::vector<ViewEntry>& entries) {
    entries.push_back({.kind = "program",
                       .icon = "post",
                       .make = [] { return std::make_unique<ProgramView>(); },
                       .tabs = {{"Program", [](Session&) { return new Listing; }}}});
}

}  // namespace spile::ui
