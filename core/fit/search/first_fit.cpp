#include "fit/search/first_fit.h"

#include <algorithm>

#include "base/lists.h"
#include "fit/search/inspection.h"
#include "fit/search/reduction.h"
#include "fit/search/refit.h"

namespace spile::search {
namespace {

constexpr int most_halvings = 60;
constexpr double widest_gap_ratio = 8.5;

class FirstFitter {
public:
    FirstFitter(const Guide& guide, const Run& run, const FirstFitOptions& options)
        : guide_(guide), run_(run), degree_(options.degree), loops_(run.front.kind == DraftEnd::Kind::Looped) {
        double length = 0.0;
        for (int chord = run.first_point; chord < run.last_point; ++chord) {
            const double own = guide.target().length(guide.wrapped(chord));
            parameters_.push_back(parameters_.back() + std::pow(own, options.spacing_power));
            length += own;
        }
        const double scale = length / parameters_.back();
        for (double& parameter : parameters_) {
            parameter *= scale;
        }
        const int spans = fewest_points(degree_, run.front, run.back) - degree_ + options.extra_spans;
        for (int k = 0; k <= spans; ++k) {
            breaks_.push_back(k == spans ? parameters_.back() : parameters_.back() * k / spans);
        }
    }

    [[nodiscard]] Draft solve() const {
        Draft draft{degree_, run_.front, run_.back};
        draft.knots.assign(degree_, breaks_.front());
        draft.knots.insert(draft.knots.end(), breaks_.begin(), breaks_.end());
        draft.knots.insert(draft.knots.end(), degree_, breaks_.back());
        draft.points.assign(breaks_.size() - 1 + degree_, guide_.point(run_.first_point).point);
        draft.points.back() = guide_.point(run_.last_point).point;
        draft.weights.assign(draft.points.size(), 1.0);
        draft.first_point = run_.first_point;
        draft.feet.assign(parameters_.begin(), parameters_.end() - (loops_ ? 1 : 0));
        draft.close_loop();
        (void)fit_stations(draft, stations());  // every span has enough of them; a failure would show as a miss
        return draft;
    }

    // Returns whether the draft holds. If not, the spans at fault are halved.
    bool inspect(Draft& draft) {
        std::vector<bool> halve(breaks_.size() - 1);
        const auto mark = [&](double t) {
            halve[std::upper_bound(breaks_.begin() + 1, breaks_.end() - 1, t) - breaks_.begin() - 1] = true;
        };
        const Spans spans(draft);
        const std::vector<int> too_far = settle_feet(draft, spans, guide_);
        int span = 0;
        for (const int index : too_far) {
            // One bad foot holds back those after it, which are not at fault themselves.
            const Waypoint aim = guide_.point(run_.first_point + index);
            if (!(distance(spans.point_at(parameters_[index], span), aim.point) <= accepted_share * aim.allowance)) {
                mark(parameters_[index]);
            }
        }
        bool holds = !contains(halve, true);
        if (holds && !too_far.empty()) {
            mark(parameters_[too_far.front()]);
            holds = false;
        }
        draft.wrap_feet();
        holds = !mark_wanderers(spans, halve) && holds;
        for (const Stray& stray : holds ? find_strays(draft, guide_) : std::vector<Stray>()) {
            mark(stray.parameter);
            holds = false;
        }
        for (const Harshness& spike : holds ? harsher_than(draft, spans, guide_, 4.0) : std::vector<Harshness>()) {
            if (fairing_rounds_ < 3) {
                halve[spike.span] = true;
                holds = false;
            }
        }
        fairing_rounds_ += too_far.empty() ? 1 : 0;
        split(halve);
        return holds;
    }

private:
    [[nodiscard]] int chord_of(double t) const {
        return static_cast<int>(std::upper_bound(parameters_.begin() + 1, parameters_.end() - 1, t) -
                                parameters_.begin() - 1);
    }

    [[nodiscard]] double fraction_of(int chord, double t) const {
        const double length = std::max(parameters_[chord + 1] - parameters_[chord], 1e-300);
        return std::clamp((t - parameters_[chord]) / length, 0.0, 1.0);
    }

    [[nodiscard]] Vec3 guide_at(double t) const {
        const int k = chord_of(t);
        return guide_.position(run_.first_point + k, fraction_of(k, t));
    }

    // The points, and the guide in every span so that none is left undetermined. Each counts by its allowance.
    [[nodiscard]] std::vector<Station> stations() const {
        const auto importance = [&](double allowance) { return std::pow(guide_.tolerance() / allowance, 2); };
        std::vector<Station> all;
        const int per_span = degree_ + 2;
        std::size_t next = 0;
        const auto add_points_before = [&](double t) {
            for (; next < parameters_.size() && parameters_[next] <= t; ++next) {
                const Waypoint aim = guide_.point(run_.first_point + static_cast<int>(next));
                all.push_back({parameters_[next], weighted(aim.point, 1.0), importance(aim.allowance)});
            }
        };
        for (std::size_t span = 0; span + 1 < breaks_.size(); ++span) {
            for (int j = 0; j < per_span; ++j) {
                const double t = std::lerp(breaks_[span], breaks_[span + 1], (j + 0.5) / per_span);
                add_points_before(t);
                const double bulge = guide_.target().bulge(guide_.wrapped(run_.first_point + chord_of(t)));
                all.push_back(
                    {t, weighted(guide_at(t), 1.0), std::max(1e-6, importance(guide_.tolerance() + 0.1 * bulge))});
            }
        }
        add_points_before(parameters_.back());
        return all;
    }

    // Between sparse points the curve must also keep near the guide.
    bool mark_wanderers(const Spans& spans, std::vector<bool>& halve) const {
        constexpr int samples = 6;
        bool any = false;
        for (int span = 0; span < spans.count(); ++span) {
            const double start = spans.start_of(span);
            const bool sparse = chord_of(start + spans.length_of(span)) - chord_of(start) < 2 * samples;
            for (int j = 0; j < samples && !halve[span]; ++j) {
                const double t = start + spans.length_of(span) * (j + 0.5) / samples;
                const int k = chord_of(t);
                if (sparse || parameters_[k + 1] - parameters_[k] > spans.length_of(span) / samples) {
                    const Waypoint aim = guide_.waypoint(run_.first_point + k, fraction_of(k, t));
                    halve[span] =
                        !(norm(spans.foot_of(aim.point, t, span, 0.01 * aim.allowance).offset) <= aim.allowance);
                    any = any || halve[span];
                }
            }
        }
        return any;
    }

    // Neighbours of much shorter spans are halved too, until the gaps change gradually.
    void split(std::vector<bool> halve) {
        while (contains(halve, true)) {
            std::vector<double> finer{breaks_.front()};
            for (std::size_t span = 0; span < halve.size(); ++span) {
                if (halve[span] && breaks_[span + 1] - breaks_[span] > 1e-11 * breaks_.back()) {
                    finer.push_back((breaks_[span] + breaks_[span + 1]) / 2.0);
                }
                finer.push_back(breaks_[span + 1]);
            }
            breaks_ = std::move(finer);
            const std::size_t spans = breaks_.size() - 1;
            halve.assign(spans, false);
            for (std::size_t span = loops_ ? 0 : 1; span < spans; ++span) {
                const std::size_t before = (span + spans - 1) % spans;
                const double ratio = (breaks_[span + 1] - breaks_[span]) / (breaks_[before + 1] - breaks_[before]);
                halve[span] = halve[span] || ratio > widest_gap_ratio;
                halve[before] = halve[before] || ratio < 1.0 / widest_gap_ratio;
            }
        }
    }

    const Guide& guide_;
    const Run& run_;
    int degree_;
    bool loops_;
    std::vector<double> parameters_{0.0};
    std::vector<double> breaks_;
    int fairing_rounds_ = 0;
};

}  // namespace

FirstFit first_fit(const Guide& guide, const Run& run, const FirstFitOptions& options, const Progress& progress) {
    FirstFitter fitter(guide, run, options);
    FirstFit fit;
    for (int round = 0; round < most_halvings && !fit.holds && fit.draft.count() <= options.most_points; ++round) {
        progress.check();
        fit.draft = fitter.solve();
        fit.holds = fitter.inspect(fit.draft);
    }
    return fit;
}

}  // namespace spile::search
