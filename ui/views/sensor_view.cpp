#include <algorithm>

#include "base/number_text.h"
#include "field/sensors.h"
#include "ui/views/view.h"

namespace spile::ui {
namespace {

// Every location, coloured by how well it is rebuilt, with the sensors ringed.
class SensorView : public View {
public:
    Drawing draw(const Subject& subject) override {
        const auto& plan = subject.data.get<SensorPlan>();
        const double worst = *std::max_element(plan.errors.begin(), plan.errors.end());
        Drawing drawing{.scale = ColourScale{"RMS error", 0.0, worst > 0.0 ? worst : 1.0, false},
                        .caption = std::to_string(plan.rows.size()) + " sensors among " +
                                   std::to_string(plan.places.size()) + " locations"};
        drawing.add(shared({.style = {.size = 8.0}, .points = plan.places, .values = plan.errors}));
        std::vector<Vec3> sensors;
        for (const int row : plan.rows) {
            sensors.push_back(plan.places[row]);
            drawing.labels.push_back({plan.places[row], "Row " + std::to_string(row + 1)});
        }
        drawing.add(dots(std::move(sensors), {.ink = Ink::Bad, .size = 13.0, .layer = Layer::Front}));
        return drawing;
    }

    std::string describe(const Subject& /*subject*/, const Hit& hit) override {
        return hit.value ? "RMS error " + rounded_text(*hit.value) : std::string();
    }
};

}  // namespace

void add_sensor_view(std::vector<ViewEntry>& entries) {
    entries.push_back(
        {.kind = "sensor plan", .icon = "measure", .make = [] { return std::make_unique<SensorView>(); }});
}

}  // namespace spile::ui
