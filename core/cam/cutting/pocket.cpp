#include "base/input_error.h"
#include "cam/cutting/passes.h"

namespace spile {
namespace {

constexpr int most_rings = 2000;

// Rings of one connected area, in cutting order: what lies inside a ring comes before it.
class RingOrder {
public:
    RingOrder(const ContourOptions& options, const Progress& progress) : options_(options), progress_(progress) {}

    // A step of less than the radius leaves nothing between rings, even at a corner or in the middle.
    void add(const Region& area, int level) {
        if (level > most_rings) {
            throw InputError("the pocket would take thousands of rings", "Use a larger tool or stepover");
        }
        progress_.check();
        const double step = std::min(options_.stepover, 0.49) * options_.tool_diameter;
        for (const Region& part : area.offset(-step, options_.tolerance).parts()) {
            add(part, level + 1);
        }
        for (auto loop = area.loops().rbegin(); loop != area.loops().rend(); ++loop) {  // islands, then the outline
            rings.push_back(options_.climb ? *loop : Loop(loop->rbegin(), loop->rend()));
        }
    }

    std::vector<Loop> rings;

private:
    const ContourOptions& options_;
    const Progress& progress_;
};

// The tool stays down between rings when the link is short and keeps off the walls.
void clear_level(const std::vector<Track>& tracks, const std::vector<bool>& linked, double above, double height,
                 const ContourOptions& options, std::vector<std::vector<Move>>& strokes) {
    for (std::size_t first = 0, next = 0; first < tracks.size(); first = next) {
        StrokeBuilder stroke(tracks[first].points().front() + Vec3{0.0, 0.0, options.ramp_angle ? above : height},
                             options);
        stroke.descend(tracks[first], above, height);
        for (next = first; next == first || (next < tracks.size() && linked[next]); ++next) {
            stroke.pass(tracks[next], height);
        }
        strokes.push_back(stroke.finished());
    }
}

}  // namespace

std::vector<std::vector<Move>> pocket_strokes(const Region& centres, const ContourOptions& options,
                                              const Progress& progress) {
    std::vector<std::vector<Move>> strokes;
    Vec3 at;
    for (std::vector<Region> parts = centres.parts(); !parts.empty();) {
        const auto nearest = std::min_element(parts.begin(), parts.end(), [&](const Region& a, const Region& b) {
            return gap_to(a.loops().front(), at) < gap_to(b.loops().front(), at);
        });
        RingOrder order(options, progress);
        order.add(*nearest, 0);
        const Region allowed = nearest->offset(options.tolerance / 50.0, options.tolerance);
        parts.erase(nearest);

        std::vector<Track> tracks;
        std::vector<bool> linked;
        for (const Loop& ring : order.rings) {
            tracks.push_back(Track::round(ring, at));
            const std::array link{at, tracks.back().points().front()};
            linked.push_back(distance(link[0], link[1]) <= 2.0 * options.tool_diameter && allowed.covers(link));
            at = link[1];
        }
        double above = 0.0;
        for (const double height : pass_heights(options)) {
            clear_level(tracks, linked, above, height, options, strokes);
            above = height;
        }
    }
    return strokes;
}

}  // namespace spile
