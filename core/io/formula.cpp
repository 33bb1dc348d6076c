#include "io/formula.h"

#include <numbers>

#include <fmt/core.h>
#include <muParser.h>

#include "base/box.h"
#include "base/input_error.h"

namespace spile {
namespace {

constexpr double most_points = 1e7;

double sample(const SampleRange& range, int index) {
    return range.count > 1 ? std::lerp(range.from, range.to, static_cast<double>(index) / (range.count - 1))
                           : range.from;
}

void fill_axis(const Formula& formula, const std::string& expression, int axis, std::vector<Vec3>& points) {
    const std::string subject = fmt::format("the formula {} = {}", "xyz"[axis], expression);
    double t = 0.0;
    double s = 0.0;
    try {
        mu::Parser parser;
        parser.DefineVar("t", &t);
        parser.DefineVar("s", &s);
        parser.DefineConst("pi", std::numbers::pi);
        parser.DefineConst("e", std::numbers::e);
        parser.SetExpr(expression);
        for (int index = 0; index < static_cast<int>(points.size()); ++index) {
            t = sample(formula.t, index % formula.t.count);
            s = sample(formula.s, index / formula.t.count);
            points[index][axis] = parser.Eval();
            if (parser.GetNumResults() != 1) {
                throw InputError(subject + " has several values", "Write decimals with a point, not a comma");
            }
            if (!std::isfinite(points[index][axis])) {
                throw InputError(fmt::format("{} has no value at t = {}, s = {}", subject, t, s),
                                 "Change it or the range");
            }
        }
    } catch (const mu::Parser::exception_type& error) {
        throw InputError(subject + " cannot be read (" + error.GetMsg() + ")",
                         "Use t, s, pi, numbers, + - * / ^ and functions such as sin and sqrt");
    }
}

}  // namespace

PointSet sample_formula(const Formula& formula) {
    if (formula.t.count < 1 || formula.s.count < 1 ||
        static_cast<double>(formula.t.count) * formula.s.count > most_points) {
        throw InputError(fmt::format("{} by {} samples were asked for", formula.t.count, formula.s.count),
                         "Ask for between one and ten million");
    }
    std::vector<Vec3> points(static_cast<std::size_t>(formula.t.count) * formula.s.count);
    fill_axis(formula, formula.x, 0, points);
    fill_axis(formula, formula.y, 1, points);
    fill_axis(formula, formula.z, 2, points);

    const double rounding = 1e-12 * bounding_box(points).diagonal();
    for (std::size_t first = 0; first < points.size(); first += formula.t.count) {
        Vec3& last = points[first + formula.t.count - 1];
        if (distance(last, points[first]) <= rounding) {
            last = points[first];
        }
    }
    return {std::move(points)};
}

}  // namespace spile
