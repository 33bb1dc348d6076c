#pragma once

#include <functional>
#include <stdexcept>
#include <stop_token>
#include <string_view>

namespace spile {

struct Cancelled : std::runtime_error {
    Cancelled() : std::runtime_error("cancelled") {}
};

// How a long algorithm tells its caller how far it is, and how the caller stops it.
// The default reports to nobody and is never cancelled.
class Progress {
public:
    // May be called from any of the algorithm's threads.
    using Listener = std::function<void(double fraction, std::string_view stage)>;

    Progress() = default;
    explicit Progress(Listener listener, std::stop_token stop = {});

    // Both throw `Cancelled` once a stop is requested.
    void report(double fraction, std::string_view stage) const;
    void check() const;

    // For a sub-task whose 0 to 1 is `from` to `to` of this task.
    [[nodiscard]] Progress part(double from, double to) const;

    // For a sub-task that can be cancelled but reports nothing.
    [[nodiscard]] Progress silent() const { return Progress({}, stop_); }

private:
    Listener listener_;
    std::stop_token stop_;
    double from_ = 0.0;
    double to_ = 1.0;
};

}  // namespace spile
