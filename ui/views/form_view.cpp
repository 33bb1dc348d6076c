#include "base/units.h"
#include "form/form_map.h"
#include "ui/views/view.h"
#include "ui/words.h"

namespace spile::ui {
namespace {

class FormView : public View {
public:
    Drawing draw(const Subject& subject) override {
        const auto& map = subject.data.get<FormMap>();
        const double reach = std::max(map.largest_deviation(), 1e-7);
        const double visible = round_step(std::max(0.08 * bounding_box(map.points).diagonal() / reach, 1.0));
        const double magnify = subject.settings.find<double>("magnify").value_or(visible);
        Drawing drawing{
            .scale = ColourScale{"Deviation, µm", -reach * microns_per_millimetre, reach * microns_per_millimetre},
            .caption = "Form error ×" + rounded_text(magnify)};
        Graphic points{.style = {.ink = Ink::Isocurve, .size = map.relief ? 3.0 : 6.0, .pickable = !map.relief}};
        for (int i = 0; i < std::ssize(map.points); ++i) {
            points.points.push_back(map.magnified(i, magnify));
            if (!map.relief) {
                points.values.push_back(map.deviations[i] * microns_per_millimetre);
            }
        }
        if (map.relief) {
            if (!(subject.data == source_)) {
                source_ = subject.data;
                mesh_ = relief_mesh(*map.relief);
            }
            Graphic face{.form = Graphic::Form::Triangles, .triangles = mesh_.ideal.triangles};
            for (std::size_t i = 0; i < mesh_.places.size(); ++i) {
                face.points.push_back(mesh_.ideal.vertices[i] + mesh_.normals[i] * (magnify * mesh_.places[i].z));
                face.values.push_back(mesh_.places[i].z * microns_per_millimetre);
            }
            drawing.add(shared(std::move(face)));
        }
        drawing.add(shared(std::move(points)));
        return drawing;
    }

    std::string describe(const Subject& /*subject*/, const Hit& hit) override {
        return hit.value ? "Deviation " + rounded_text(*hit.value, 3) + " µm" : "";
    }

private:
    Data source_;
    ReliefMesh mesh_;
};

}  // namespace

void add_form_view(std::vector<ViewEntry>& entries) {
    entries.push_back({.kind = "form map",
                       .icon = "form",
                       .settings = {{"magnify",
                                     ParameterType::Number,
                                     "How many times the form error is drawn enlarged; otherwise enough to see",
                                     "×",
                                     {},
                                     1.0,
                                     1e5}},
                       .make = [] { return std::make_unique<FormView>(); }});
}

}  // namespace spile::ui
