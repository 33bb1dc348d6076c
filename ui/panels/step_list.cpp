#include <QHeaderView>
#include <QMouseEvent>
#include <QTreeWidget>

#include "base/lists.h"
#include "ui/panels/panels.h"
#include "ui/session.h"
#include "ui/text.h"
#include "ui/theme.h"
#include "ui/views/view.h"

namespace spile::ui {
namespace {

enum Column { NameColumn, StateColumn, EyeColumn };

class StepList : public QTreeWidget {
public:
    explicit StepList(Session& session) : session_(session) {
        setObjectName("steps");
        setAccessibleName("Steps");
        setColumnCount(3);
        setHeaderHidden(true);
        setRootIsDecorated(false);
        setFrameShape(QFrame::NoFrame);
        setIconSize({18, 18});
        setSelectionMode(ExtendedSelection);
        setEditTriggers(NoEditTriggers);
        header()->setStretchLastSection(false);
        header()->setMinimumSectionSize(24);
        header()->setSectionResizeMode(NameColumn, QHeaderView::Stretch);
        header()->resizeSection(StateColumn, 24);
        header()->resizeSection(EyeColumn, 28);
        connect(&session, &Session::changed, this, [this] { refresh(); });
        connect(this, &QTreeWidget::itemSelectionChanged, this, [this] { pass_selection_on(); });
        connect(this, &QTreeWidget::itemChanged, this, [this](QTreeWidgetItem* item) { rename(*item); });
        connect(this, &QTreeWidget::itemDoubleClicked, this, [this](QTreeWidgetItem* item) { editItem(item); });
    }

protected:
    void mousePressEvent(QMouseEvent* event) override {
        if (!toggle_eye(*event)) {
            QTreeWidget::mousePressEvent(event);
        }
    }

    void mouseDoubleClickEvent(QMouseEvent* event) override {
        if (!toggle_eye(*event)) {
            QTreeWidget::mouseDoubleClickEvent(event);
        }
    }

private:
    static std::string id_of(const QTreeWidgetItem& item) {
        return item.data(NameColumn, Qt::UserRole).toString().toStdString();
    }

    bool toggle_eye(const QMouseEvent& event) {
        const QTreeWidgetItem* item = itemAt(event.pos());
        const Step* found = item != nullptr ? session_.history().committed().find(id_of(*item)) : nullptr;
        if (found == nullptr || event.button() != Qt::LeftButton || columnAt(event.pos().x()) != EyeColumn) {
            return false;
        }
        Step step = *found;
        step.hidden = !step.hidden;
        session_.commit(step, (step.hidden ? "Hide " : "Show ") + step.name);
        return true;
    }

    void rename(const QTreeWidgetItem& item) {
        const Step* found = session_.history().committed().find(id_of(item));
        const std::string name = item.text(NameColumn).trimmed().toStdString();
        if (found != nullptr && !name.empty() && name != found->name) {
            Step step = *found;
            step.name = name;
            session_.commit(step, "Rename " + found->name);
        }
        refresh();
    }

    // Steps that stay selected keep their order, which is the order of an operation's inputs.
    void pass_selection_on() {
        std::vector<std::string> chosen;
        for (const QTreeWidgetItem* item : selectedItems()) {
            chosen.push_back(id_of(*item));
        }
        std::vector<std::string> steps = session_.selection().steps;
        std::erase_if(steps, [&](const std::string& id) { return std::erase(chosen, id) == 0; });
        steps.insert(steps.end(), chosen.begin(), chosen.end());
        session_.select({steps});
    }

    void show_state(QTreeWidgetItem& item, const Step& step) {
        const StepResult* result = session_.result(step.id);
        QString state;
        std::string reason;
        if (!step.operation.empty() && !session_.is_current(step.id)) {
            state = "pending";
            reason = session_.is_busy() ? "Being computed" : "Stopped, and out of date";
        } else if (result != nullptr && (!result->error.empty() || !result->outcome.findings.shortfall.empty())) {
            state = "error";
            reason = result->error + result->outcome.findings.shortfall;
        } else if (const std::vector<std::string> warnings = session_.warnings(step); !warnings.empty()) {
            state = "warning";
            reason = warnings.front();
        }
        set_icon(item, StateColumn, state);
        item.setToolTip(StateColumn, tooltip(reason));
    }

    static void set_icon(QTreeWidgetItem& item, int column, const QString& name) {
        if (item.data(column, Qt::UserRole + 1) != name) {
            item.setData(column, Qt::UserRole + 1, name);
            item.setIcon(column, icon(name));
        }
    }

    void refresh() {
        const QSignalBlocker quiet(this);
        const std::vector<Step>& steps = session_.document().steps();
        const std::vector<std::string>& selected = session_.selection().steps;
        while (topLevelItemCount() > std::ssize(steps)) {
            delete takeTopLevelItem(topLevelItemCount() - 1);
        }
        for (int row = 0; row < std::ssize(steps); ++row) {
            const Step& step = steps[row];
            QTreeWidgetItem* item = row < topLevelItemCount() ? topLevelItem(row) : new QTreeWidgetItem(this);
            const ViewEntry* entry = view_entry_for(session_.data(step.id));
            item->setFlags(item->flags() | Qt::ItemIsEditable);
            item->setData(NameColumn, Qt::UserRole, qt(step.id));
            item->setText(NameColumn, qt(step.name));
            item->setToolTip(NameColumn, tooltip(step.name));
            item->setForeground(NameColumn, step.hidden ? QBrush(colour(Ink::Guide)) : QBrush());
            item->setToolTip(EyeColumn, step.hidden ? "Show" : "Hide");
            set_icon(*item, NameColumn, entry != nullptr ? qt(entry->icon) : "step");
            set_icon(*item, EyeColumn, step.hidden ? "hidden" : "visible");
            show_state(*item, step);
            item->setSelected(contains(selected, step.id));
            if (&step == session_.current_step() && selected.size() == 1 && currentItem() != item) {
                setCurrentItem(item, NameColumn, QItemSelectionModel::NoUpdate);
            }
        }
    }

    Session& session_;
};

}  // namespace

QWidget* make_step_list(Session& session) {
    return new StepList(session);
}

}  // namespace spile::ui
