#include "base/units.h"
#include "project/entries/entries.h"
#include "project/entries/shape_calls.h"
#include "shapes/primitives.h"

namespace spile {
namespace {

using enum ParameterType;

Vec3 point(const Arguments& given, std::string_view name) {
    return std::get<Vec3>(given.at(name));
}

Curve draw_line(const Arguments& given) {
    return line_curve(point(given, "from"), point(given, "to"));
}

Curve draw_polyline(const Arguments& given) {
    return control_curve(given.list<Vec3>("points"), 1, given.flag("closed"));
}

Curve draw_curve(const Arguments& given) {
    const Curve plain = control_curve(given.list<Vec3>("points"), given.integer("degree"), given.flag("closed"));
    return {plain.knots(), plain.points(), given.list<double>("weights")};
}

Curve draw_bezier(const Arguments& given) {
    const Curve plain = bezier_curve(given.list<Vec3>("points"));
    return {plain.knots(), plain.points(), given.list<double>("weights")};
}

Curve draw_lagrange(const Arguments& given) {
    return lagrange_curve(given.list<Vec3>("points"), given.integer("degree"), given.flag("closed"));
}

Curve draw_arc(const Arguments& given) {
    return arc_curve(point(given, "centre"), point(given, "from"), point(given, "normal"),
                     to_radians(given.number("angle")));
}

Curve draw_arc_through(const Arguments& given) {
    return arc_through(point(given, "from"), point(given, "through"), point(given, "to"));
}

Curve draw_circle(const Arguments& given) {
    return circle_curve(point(given, "centre"), given.number("radius"), point(given, "normal"));
}

Curve draw_ellipse(const Arguments& given) {
    return ellipse_curve(point(given, "centre"), given.number("first-radius"), given.number("second-radius"),
                         point(given, "normal"));
}

Curve draw_conic(const Arguments& given) {
    return conic_curve(point(given, "from"), point(given, "apex"), point(given, "to"), given.number("rho"));
}

}  // namespace

void add_drawing(Catalogue& catalogue) {
    const auto add = [&](const char* name, const char* title, const char* help, std::vector<Parameter> parameters,
                         Curve (*draw)(const Arguments&)) {
        catalogue.operations.push_back(
            {name, title, "Draw", help, {}, std::move(parameters), {"curve"}, [draw](const Call& call) {
                 return outcome_of(draw(call.arguments));
             }});
    };
    const Parameter points = required_parameter({"points", Points, "The points, such as \"0,0;10,5;20,0\"", "mm"});
    const Parameter weights{"weights", Numbers, "One for each point; otherwise all 1", "", {}, 1e-6, 1e6};
    const Parameter closed{"closed", Flag, "Go on from the last point to the first"};
    const Parameter centre{"centre", Point, "The centre", "mm", Vec3{}};
    const Parameter normal{"normal", Point, "The normal of its plane", "", Vec3{0, 0, 1}};
    const Parameter from{"from", Point, "The start", "mm", Vec3{10, 0, 0}};
    const Parameter to{"to", Point, "The end", "mm", Vec3{-10, 0, 0}};
    const auto degree = [](int usual) {
        return Parameter{"degree", Integer, "The degree", "", usual, 1, Knots::max_degree};
    };

    add("line", "Line", "Draw a straight line", {from, to}, draw_line);
    add("polyline", "Polyline", "Draw straight lines through points", {points, closed}, draw_polyline);
    add("curve", "Curve by control points", "Draw a curve by its control points", {points, weights, degree(3), closed},
        draw_curve);
    add("bezier", "Bézier curve", "Draw a Bézier curve by its control points", {points, weights}, draw_bezier);
    add("lagrange", "Lagrange elements", "Draw Lagrange polynomials through points, meeting at corners",
        {points, degree(2), closed}, draw_lagrange);
    add("arc", "Arc about a centre", "Draw an exact arc about a centre",
        {centre, from, {"angle", Number, "Anticlockwise about the normal", "degrees", 90.0, -360, 360}, normal},
        draw_arc);
    add("arc-through", "Arc through three points", "Draw an exact arc through three points",
        {from, {"through", Point, "A point on the way", "mm", Vec3{0, 10, 0}}, to}, draw_arc_through);
    add("circle", "Circle", "Draw an exact circle",
        {centre, {"radius", Number, "The radius", "mm", 10.0, 1e-6}, normal}, draw_circle);
    add("ellipse", "Ellipse", "Draw an exact ellipse",
        {centre,
         {"first-radius", Number, "Along x, or along y if the normal is x", "mm", 20.0, 1e-6},
         {"second-radius", Number, "Across that", "mm", 10.0, 1e-6},
         normal},
        draw_ellipse);
    add("conic", "Conic", "Draw an exact arc of an ellipse, parabola or hyperbola",
        {from,
         {"apex", Point, "Where the end tangents meet", "mm", Vec3{0, 20, 0}},
         to,
         {"rho", Number, "Fullness: 0.5 is a parabola, less an ellipse, more a hyperbola", "", 0.5, 0.001, 0.999}},
        draw_conic);
}

}  // namespace spile
