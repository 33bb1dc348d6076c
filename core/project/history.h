#pragma once

#include <optional>
#include <string>
#include <vector>

#include "project/document.h"

namespace spile {

// Undo and redo, as a stack of named snapshots.
class History {
public:
    explicit History(Document document = {});

    // The preview while there is one, otherwise the last committed document.
    [[nodiscard]] const Document& current() const { return preview_ ? *preview_ : committed(); }
    [[nodiscard]] const Document& committed() const { return entries_[position_].document; }

    // A gesture previews as it goes, then either commits once or abandons.
    void preview(Document document) { preview_ = std::move(document); }
    void abandon() { preview_.reset(); }
    [[nodiscard]] bool is_previewing() const { return preview_.has_value(); }

    // `action` says what happened, such as "Move 3 control points". No change makes no entry.
    void commit(Document document, std::string action);

    // The action that would be undone or redone, if any.
    [[nodiscard]] std::optional<std::string> undo_action() const;
    [[nodiscard]] std::optional<std::string> redo_action() const;
    void undo();
    void redo();

private:
    struct Entry {
        Document document;
        std::string action;
    };

    std::vector<Entry> entries_;
    std::size_t position_ = 0;
    std::optional<Document> preview_;
};

}  // namespace spile
