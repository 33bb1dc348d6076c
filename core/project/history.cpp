#include "project/history.h"

namespace spile {

History::History(Document document) {
    entries_.push_back({std::move(document), ""});
}

void History::commit(Document document, std::string action) {
    preview_.reset();
    if (document == committed()) {
        return;
    }
    entries_.resize(++position_);
    entries_.push_back({std::move(document), std::move(action)});
}

std::optional<std::string> History::undo_action() const {
    return position_ > 0 ? std::optional(entries_[position_].action) : std::nullopt;
}

std::optional<std::string> History::redo_action() const {
    return position_ + 1 < entries_.size() ? std::optional(entries_[position_ + 1].action) : std::nullopt;
}

void History::undo() {
    preview_.reset();
    position_ -= position_ > 0 ? 1 : 0;
}

void History::redo() {
    preview_.reset();
    position_ += position_ + 1 < entries_.size() ? 1 : 0;
}

}  // namespace spile
