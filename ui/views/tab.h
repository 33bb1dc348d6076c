#pragma once

#include <QWidget>

#include "ui/views/view.h"

namespace spile::ui {

// A page under the viewport. It talks back through the session: `select_items`, `set_setting`, `commit`.
class Tab : public QWidget {
public:
    // Called while the tab is in front, whenever the current step's subject changes.
    virtual void present(const Subject& subject) = 0;
};

}  // namespace spile::ui
