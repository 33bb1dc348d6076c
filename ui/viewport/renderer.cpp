#include "ui/viewport/renderer.h"

#include <map>

#include <vtkActor.h>
#include <vtkCamera.h>
#include <vtkCellArray.h>
#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkImageData.h>
#include <vtkLightKit.h>
#include <vtkLookupTable.h>
#include <vtkNew.h>
#include <vtkOpenGLState.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkShaderProperty.h>
#include <vtkSmartPointer.h>
#include <vtkTexture.h>

namespace spile::ui {
namespace {

// Stripes by the angle of the mirrored line of sight about the view's horizontal, as from a tunnel of lamps.
constexpr const char* zebra_shader = R"(//VTK::Light::Impl
    vec3 mirrored = reflect(vec3(0.0, 0.0, -1.0), normalize(normalVCVSOutput));
    float wave = sin(14.0 * atan(mirrored.y + 0.6 * mirrored.x, mirrored.z));
    float edge = max(fwidth(wave), 1e-4);
    gl_FragData[0] = vec4(vec3(mix(0.08, 0.96, smoothstep(-edge, edge, wave))), 1.0);
)";

vtkSmartPointer<vtkDoubleArray> array_of(const std::vector<Vec3>& vectors) {
    auto array = vtkSmartPointer<vtkDoubleArray>::New();
    array->SetNumberOfComponents(3);
    double* out = array->WritePointer(0, 3 * static_cast<vtkIdType>(vectors.size()));
    for (const Vec3& vector : vectors) {
        *out++ = vector.x;
        *out++ = vector.y;
        *out++ = vector.z;
    }
    return array;
}

vtkSmartPointer<vtkCellArray> cells_of(const Graphic& graphic) {
    auto cells = vtkSmartPointer<vtkCellArray>::New();
    const auto count = static_cast<vtkIdType>(graphic.points.size());
    if (graphic.form == Graphic::Form::Triangles) {
        for (const auto& [a, b, c] : graphic.triangles) {
            cells->InsertNextCell({a, b, c});
        }
    } else if (graphic.form == Graphic::Form::Segments) {
        for (vtkIdType i = 0; i + 1 < count; i += 2) {
            cells->InsertNextCell({i, i + 1});
        }
    } else {
        cells->InsertNextCell(static_cast<int>(count));
        for (vtkIdType i = 0; i < count; ++i) {
            cells->InsertCellPoint(i);
        }
    }
    return cells;
}

vtkSmartPointer<vtkPolyData> data_of(const Graphic& graphic) {
    auto data = vtkSmartPointer<vtkPolyData>::New();
    vtkNew<vtkPoints> points;
    points->SetData(array_of(graphic.points));
    data->SetPoints(points);
    if (graphic.form == Graphic::Form::Triangles) {
        data->SetPolys(cells_of(graphic));
    } else if (graphic.form == Graphic::Form::Dots) {
        data->SetVerts(cells_of(graphic));
    } else {
        data->SetLines(cells_of(graphic));
    }
    if (!graphic.normals.empty()) {
        data->GetPointData()->SetNormals(array_of(graphic.normals));
    }
    if (!graphic.values.empty()) {
        vtkNew<vtkDoubleArray> values;
        std::copy(graphic.values.begin(), graphic.values.end(),
                  values->WritePointer(0, static_cast<vtkIdType>(graphic.values.size())));
        data->GetPointData()->SetScalars(values);
    }
    if (!graphic.bitmap.shades.empty()) {
        vtkNew<vtkFloatArray> corners;
        corners->SetNumberOfComponents(2);
        for (const auto& [s, t] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}}) {
            corners->InsertNextTuple2(s, t);
        }
        data->GetPointData()->SetTCoords(corners);
    }
    return data;
}

// Pixels stay square blocks, so that a curve can be judged against them.
vtkSmartPointer<vtkTexture> texture_of(const Bitmap& bitmap, const Vec3& background, const Vec3& ink) {
    vtkNew<vtkImageData> image;
    image->SetDimensions(bitmap.columns, bitmap.rows, 1);
    image->AllocateScalars(VTK_UNSIGNED_CHAR, 3);
    auto* out = static_cast<unsigned char*>(image->GetScalarPointer());
    for (const unsigned char shade : bitmap.shades) {
        const Vec3 colour = lerp(background, ink, 0.04 + 0.96 * shade / 255.0) * 255.0;
        for (int channel = 0; channel < 3; ++channel) {
            *out++ = static_cast<unsigned char>(colour[channel]);
        }
    }
    auto texture = vtkSmartPointer<vtkTexture>::New();
    texture->SetInputData(image);
    texture->RepeatOff();
    return texture;
}

void colour_by(vtkMapper& mapper, const ColourScale& scale) {
    constexpr int shades = 256;
    const double high = scale.high > scale.low ? scale.high : scale.low + 1e-9;
    vtkNew<vtkLookupTable> table;
    table->SetNumberOfTableValues(shades);
    for (int i = 0; i < shades; ++i) {
        const Vec3 colour = colour_of(scale, std::lerp(scale.low, high, (i + 0.5) / shades));
        table->SetTableValue(i, colour.x, colour.y, colour.z);
    }
    table->SetNanColor(0.5, 0.5, 0.5, 1.0);
    mapper.SetLookupTable(table);
    mapper.SetScalarRange(scale.low, high);
}

// One actor for each graphic. Actors are reused, because a new one must look its shader program up again.
struct Shown {
    SharedGraphic graphic;
    vtkSmartPointer<vtkActor> actor;
    std::optional<ColourScale> scale;
    std::optional<Vec3> textured_on;  // the background that its bitmap was coloured for
};

bool looks_alike(const Graphic& a, const Graphic& b) {
    return a.form == b.form && a.style.layer == b.style.layer && a.style.zebra == b.style.zebra &&
           a.values.empty() == b.values.empty() && a.normals.empty() == b.normals.empty() && a.bitmap.shades.empty() &&
           b.bitmap.shades.empty();
}

vtkSmartPointer<vtkActor> actor_for(const Graphic& graphic) {
    vtkNew<vtkPolyDataMapper> mapper;
    mapper->SetScalarVisibility(static_cast<vtkTypeBool>(!graphic.values.empty()));
    mapper->InterpolateScalarsBeforeMappingOn();
    auto actor = vtkSmartPointer<vtkActor>::New();
    actor->SetMapper(mapper);
    vtkProperty& property = *actor->GetProperty();
    property.SetLighting(graphic.form == Graphic::Form::Triangles && graphic.bitmap.shades.empty());
    if (property.GetLighting()) {
        // A colour map is lit gently, so that it still reads against its bar.
        property.SetAmbient(graphic.values.empty() ? 0.3 : 0.52);
        property.SetDiffuse(graphic.values.empty() ? 0.72 : 0.46);
        property.SetSpecular(graphic.values.empty() ? 0.18 : 0.0);
        property.SetSpecularPower(30.0);
        mapper->SetRelativeCoincidentTopologyPolygonOffsetParameters(2.0, 2.0);
    }
    if (graphic.style.layer != Layer::Model && !property.GetLighting()) {
        // Handles that lie on each other are drawn in order, whichever rounding puts nearer.
        actor->GetShaderProperty()->AddFragmentShaderReplacement("//VTK::Depth::Impl", true, "gl_FragDepth = 0.0;",
                                                                 false);
    }
    if (graphic.style.zebra) {
        actor->GetShaderProperty()->AddFragmentShaderReplacement("//VTK::Light::Impl", true, zebra_shader, false);
    }
    return actor;
}

}  // namespace

struct Renderer::Parts {
    vtkSmartPointer<vtkGenericOpenGLRenderWindow> window;
    std::array<vtkNew<vtkRenderer>, 3> layers;
    vtkNew<vtkCamera> camera;
    std::vector<Shown> shown;
    std::vector<Shown> retired;  // still in their layers: removing one frees OpenGL buffers, which needs the context

    vtkRenderer& layer_of(const Graphic& graphic) { return *layers[static_cast<int>(graphic.style.layer)]; }
    Shown build(const SharedGraphic& graphic);
    void aim(const Camera& view);
};

Shown Renderer::Parts::build(const SharedGraphic& graphic) {
    Shown result;
    const auto spare = std::find_if(retired.begin(), retired.end(),
                                    [&](const Shown& old) { return looks_alike(*old.graphic, *graphic); });
    if (spare != retired.end()) {
        result = std::move(*spare);
        retired.erase(spare);
    } else {
        result.actor = actor_for(*graphic);
        layer_of(*graphic).AddActor(result.actor);
    }
    result.graphic = graphic;
    result.actor->GetMapper()->SetInputDataObject(data_of(*graphic));
    return result;
}

void Renderer::Parts::aim(const Camera& view) {
    double nearest = view.half_height;
    double farthest = -view.half_height;
    const Vec3 toward_eye = view.toward_eye();
    for (const Shown& one : shown) {
        for (int corner = 0; corner < 8; ++corner) {
            const double height = dot(corner_of(one.graphic->bounds, corner) - view.focus, toward_eye);
            nearest = std::max(nearest, height);
            farthest = std::min(farthest, height);
        }
    }
    const double margin = 0.05 * (nearest - farthest);
    const double distance = view.perspective ? view.eye_distance() : nearest + 2.0 * margin;
    const Vec3 eye = view.focus + toward_eye * distance;
    const Vec3 up = view.up();
    camera->SetPosition(eye.x, eye.y, eye.z);
    camera->SetFocalPoint(view.focus.x, view.focus.y, view.focus.z);
    camera->SetViewUp(up.x, up.y, up.z);
    camera->SetParallelProjection(static_cast<vtkTypeBool>(!view.perspective));
    camera->SetParallelScale(view.half_height);
    camera->SetViewAngle(Camera::view_angle);
    camera->SetClippingRange(std::max(distance - nearest - margin, 0.02 * distance), distance - farthest + margin);
}

Renderer::Renderer() : parts_(std::make_unique<Parts>()) {
    vtkMapper::SetResolveCoincidentTopologyToPolygonOffset();
    for (int layer = 0; layer < 3; ++layer) {
        parts_->layers[layer]->SetLayer(layer);
        parts_->layers[layer]->SetActiveCamera(parts_->camera);
        parts_->layers[layer]->SetBackgroundAlpha(1.0);
    }
    vtkNew<vtkLightKit> lights;
    lights->SetKeyToHeadRatio(1.5);
    lights->SetKeyLightWarmth(0.5);
    lights->SetFillLightWarmth(0.5);
    lights->AddLightsToRenderer(parts_->layers[static_cast<int>(Layer::Model)]);
}

Renderer::~Renderer() = default;

void Renderer::show(const std::vector<const Drawing*>& drawings) {
    std::map<const Graphic*, const Drawing*> wanted;
    for (const Drawing* drawing : drawings) {
        for (const SharedGraphic& graphic : drawing->graphics) {
            if (!graphic->points.empty()) {
                wanted.emplace(graphic.get(), drawing);
            }
        }
    }
    std::map<const Graphic*, Shown> kept;
    for (Shown& old : parts_->shown) {
        if (wanted.contains(old.graphic.get())) {
            const Graphic* key = old.graphic.get();
            kept.emplace(key, std::move(old));
        } else {
            parts_->retired.push_back(std::move(old));
        }
    }
    parts_->shown.clear();
    for (const Drawing* drawing : drawings) {
        for (const SharedGraphic& graphic : drawing->graphics) {
            if (wanted.erase(graphic.get()) == 0) {
                continue;
            }
            const auto old = kept.find(graphic.get());
            Shown& one =
                parts_->shown.emplace_back(old != kept.end() ? std::move(old->second) : parts_->build(graphic));
            if (drawing->scale && !graphic->values.empty() && one.scale != drawing->scale) {
                one.scale = drawing->scale;
                colour_by(*one.actor->GetMapper(), *one.scale);
            }
        }
    }
}

void Renderer::initialise() {
    auto window = vtkSmartPointer<vtkGenericOpenGLRenderWindow>::New();
    window->SetMultiSamples(4);
    window->SetNumberOfLayers(3);
    for (const auto& layer : parts_->layers) {
        window->AddRenderer(layer);
    }
    window->SetFrameBlitModeToBlitToCurrent();
    window->SetOwnContext(0);
    window->SetIsCurrent(true);
    window->SetReadyForRendering(true);
    window->OpenGLInitContext();
    window->OpenGLInitState();
    parts_->window = window;
}

void Renderer::render(const Camera& camera, double pixel_ratio, const Palette& palette) {
    for (const Shown& old : parts_->retired) {
        parts_->layer_of(*old.graphic).RemoveActor(old.actor);
    }
    parts_->retired.clear();
    for (const auto& layer : parts_->layers) {
        layer->GetViewProps()->RemoveAllItems();
    }
    const Vec3 background = palette(Ink::Background);
    for (Shown& one : parts_->shown) {
        // Later graphics cover earlier ones at the same depth, so the layers are refilled in order.
        parts_->layer_of(*one.graphic).GetViewProps()->AddItem(one.actor);
        const bool is_textured = !one.graphic->bitmap.shades.empty();
        if (is_textured && one.textured_on != background) {
            one.textured_on = background;
            one.actor->SetTexture(texture_of(one.graphic->bitmap, background, palette(one.graphic->style.ink)));
        }
        const Vec3 colour =
            one.graphic->values.empty() && !is_textured ? palette(one.graphic->style.ink) : Vec3{1.0, 1.0, 1.0};
        const auto size = static_cast<float>(one.graphic->style.size * pixel_ratio);
        one.actor->GetProperty()->SetColor(colour.x, colour.y, colour.z);
        one.actor->GetProperty()->SetLineWidth(size);
        one.actor->GetProperty()->SetPointSize(size);
    }
    parts_->layers[0]->SetBackground(background.x, background.y, background.z);
    parts_->aim(camera);
    parts_->window->SetSize(static_cast<int>(std::lround(camera.width * pixel_ratio)),
                            static_cast<int>(std::lround(camera.height * pixel_ratio)));
    parts_->window->GetState()->Reset();
    parts_->window->Render();
}

void Renderer::release() {
    if (!parts_->window) {
        return;
    }
    parts_->window->Finalize();
    for (const auto& layer : parts_->layers) {
        parts_->window->RemoveRenderer(layer);
    }
    parts_->window->SetReadyForRendering(false);
    parts_->window = nullptr;
}

}  // namespace spile::ui
