#include "io/spline_json.h"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "base/input_error.h"
#include "base/number_text.h"
#include "spline/refinement.h"

namespace spile {
namespace {

using Json = nlohmann::json;

[[noreturn]] void refuse(const std::string& cause) {
    throw InputError(cause, "Give spline JSON in the layout that geomdl writes");
}

const Json& member(const Json& object, const std::string& key) {
    if (!object.is_object() || !object.contains(key)) {
        refuse(fmt::format("\"{}\" is missing", key));
    }
    return object[key];
}

int whole_number(const Json& object, const std::string& key) {
    const Json& value = member(object, key);
    const double number = value.is_number() ? value.get<double>() : -1.0;
    if (number < 0.0 || number > 1e9 || number != std::floor(number)) {
        refuse(fmt::format("\"{}\" is not a whole number", key));
    }
    return static_cast<int>(number);
}

std::vector<double> numbers(const Json& list, const std::string& what) {
    if (!list.is_array() || !std::all_of(list.begin(), list.end(), [](const Json& item) { return item.is_number(); })) {
        refuse(what + " is not a list of numbers");
    }
    return list.get<std::vector<double>>();
}

Knots read_knots(const Json& spline, const std::string& suffix) {
    const std::string key = "knotvector" + suffix;
    return {whole_number(spline, "degree" + suffix), numbers(member(spline, key), '"' + key + '"')};
}

std::vector<Vec3> read_points(const Json& spline) {
    const Json& list = member(member(spline, "control_points"), "points");
    if (!list.is_array()) {
        refuse("\"points\" is not a list");
    }
    std::vector<Vec3> points;
    points.reserve(list.size());
    for (const Json& item : list) {
        const std::vector<double> xyz = numbers(item, "a control point");
        if ((xyz.size() != 2 && xyz.size() != 3) || xyz.size() != list.front().size()) {
            throw InputError(fmt::format("control point {} has {} coordinates", points.size() + 1, xyz.size()),
                             "Give every point 2, or every point 3, and list the weights apart");
        }
        points.push_back({xyz[0], xyz[1], xyz.size() == 3 ? xyz[2] : 0.0});
    }
    return points;
}

std::vector<double> read_weights(const Json& spline) {
    const Json& net = member(spline, "control_points");
    return net.contains("weights") ? numbers(net["weights"], "\"weights\"") : std::vector<double>();
}

Curve read_curve(const Json& spline) {
    return {read_knots(spline, ""), read_points(spline), read_weights(spline)};
}

Surface read_surface(const Json& spline) {
    Knots u = read_knots(spline, "_u");
    Knots v = read_knots(spline, "_v");
    if (whole_number(spline, "size_u") != u.count() || whole_number(spline, "size_v") != v.count()) {
        refuse(fmt::format("the knots are for {} by {} control points, unlike \"size_u\" and \"size_v\"", u.count(),
                           v.count()));
    }
    if (spline.contains("trims") && !member(spline["trims"], "data").empty()) {
        throw InputError("it is trimmed", "Export it without its trim curves");
    }
    return {std::move(u), std::move(v), read_points(spline), read_weights(spline)};
}

Json parse_json(std::string_view text) {
    try {
        return Json::parse(text);
    } catch (const Json::parse_error& error) {
        const std::string_view before = text.substr(0, error.byte > 0 ? error.byte - 1 : 0);
        throw InputError("this is not valid JSON", "Correct the text there, or export the file again",
                         {.line = 1 + std::count(before.begin(), before.end(), '\n')});
    } catch (const Json::out_of_range&) {
        refuse("a number is too large");
    }
}

void append_numbers(std::string& text, std::span<const double> values) {
    text += '[';
    for (std::size_t i = 0; i < values.size(); ++i) {
        text += i > 0 ? ", " : "";
        text += exact_text(values[i] + 0.0);  // adding zero turns -0 into 0
    }
    text += ']';
}

void append_knots(std::string& text, const Knots& knots, std::string_view suffix) {
    text += fmt::format("   \"degree{0}\": {1},\n   \"knotvector{0}\": ", suffix, knots.degree());
    append_numbers(text, knots.values());
    text += ",\n";
}

void append_shape(std::string& text, const Curve& curve) {
    append_knots(text, curve.knots(), "");
}

void append_shape(std::string& text, const Surface& surface) {
    text += fmt::format("   \"size_u\": {}, \"size_v\": {},\n", surface.u_knots().count(), surface.v_knots().count());
    append_knots(text, surface.u_knots(), "_u");
    append_knots(text, surface.v_knots(), "_v");
}

template <class Spline>
void append_spline(std::string& text, const Spline& spline, int dimension) {
    text += fmt::format("\n  {{\"type\": \"spline\", \"rational\": {}, \"dimension\": {},\n", spline.is_rational(),
                        dimension);
    append_shape(text, spline);
    text += "   \"control_points\": {\"points\": [";
    const char* separator = "\n    ";
    for (const Vec3& point : spline.points()) {
        text += std::exchange(separator, ",\n    ");
        const std::array<double, 3> xyz{point.x, point.y, point.z};
        append_numbers(text, std::span(xyz).first(dimension));
    }
    text += "],\n    \"weights\": ";
    append_numbers(text, spline.weights());
    text += "}}";
}

bool is_clamped(const Curve& curve) {
    return curve.knots().is_clamped();
}

bool is_clamped(const Surface& surface) {
    return surface.u_knots().is_clamped() && surface.v_knots().is_clamped();
}

template <class Spline>
std::string file_text(std::span<const Spline> splines, std::string_view type, int dimension) {
    std::string text = fmt::format(R"({{"shape": {{"type": "{}", "count": {}, "data": [)", type, splines.size());
    for (const Spline& spline : splines) {
        text += &spline == splines.data() ? "" : ",";
        if (is_clamped(spline)) {  // a large net is not copied
            append_spline(text, spline, dimension);
        } else {
            append_spline(text, clamped(spline), dimension);
        }
    }
    text += "\n]}}\n";
    return text;
}

}  // namespace

Splines parse_spline_json(std::string_view text) {
    const Json file = parse_json(text);
    const Json& shape = member(file, "shape");
    const Json& type = member(shape, "type");
    const Json& data = member(shape, "data");
    if (type != "curve" && type != "surface") {
        refuse(R"(the shape's "type" is neither "curve" nor "surface")");
    }
    if (!data.is_array() || data.empty()) {
        refuse("\"data\" lists no splines");
    }
    Splines splines;
    for (std::size_t i = 0; i < data.size(); ++i) {
        try {
            if (type == "curve") {
                splines.curves.push_back(read_curve(data[i]));
            } else {
                splines.surfaces.push_back(read_surface(data[i]));
            }
        } catch (const InputError& error) {
            throw InputError(fmt::format("{} {}: {}", type.get<std::string>(), i + 1, error.cause()), error.remedy());
        }
    }
    return splines;
}

std::string spline_json_text(std::span<const Curve> curves) {
    // geomdl wants one dimension for all the curves of a file.
    const bool flat = std::all_of(curves.begin(), curves.end(), [](const Curve& c) { return c.dimension() == 2; });
    return file_text(curves, "curve", flat ? 2 : 3);
}

std::string spline_json_text(std::span<const Surface> surfaces) {
    return file_text(surfaces, "surface", 3);
}

}  // namespace spile
