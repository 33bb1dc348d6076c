#include "base/progress.h"

#include <algorithm>
#include <utility>

namespace spile {

Progress::Progress(Listener listener, std::stop_token stop) : listener_(std::move(listener)), stop_(std::move(stop)) {}

void Progress::report(double fraction, std::string_view stage) const {
    check();
    if (listener_) {
        listener_(from_ + (to_ - from_) * std::clamp(fraction, 0.0, 1.0), stage);
    }
}

void Progress::check() const {
    if (stop_.stop_requested()) {
        throw Cancelled();
    }
}

Progress Progress::part(double from, double to) const {
    Progress inner = *this;
    inner.from_ = from_ + (to_ - from_) * from;
    inner.to_ = from_ + (to_ - from_) * to;
    return inner;
}

}  // namespace spile
