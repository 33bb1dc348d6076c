#include <numbers>

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "base/input_error.h"
#include "mesh/tessellate.h"
#include "opencascade.h"
#include "random_splines.h"
#include "spline/arc_length.h"
#include "spline/curve_projector.h"
#include "spline/refinement.h"
#include "spline/surface_projector.h"

namespace spile {
namespace {

using test::RandomSplines;

// RapidCheck draws the seeds; `property` returns its error, which must be below `bound`.
void check_error(double bound, const std::function<double(RandomSplines&)>& property) {
    EXPECT_TRUE(rc::check([&](unsigned seed) {
        RandomSplines random(seed);
        RC_ASSERT(property(random) < bound);
    }));
}

double relative_gap(const Vec3& ours, const Vec3& theirs) {
    return distance(ours, theirs) / (1.0 + norm(theirs));
}

Curve circle(double radius) {
    const double r = radius;
    const double w = std::sqrt(0.5);
    return {Knots::periodic(2, {0, 0, 1, 1, 2, 2, 3, 3, 4}),
            {{r, -r}, {r, 0}, {r, r}, {0, r}, {-r, r}, {-r, 0}, {-r, -r}, {0, -r}},
            {w, 1, w, 1, w, 1, w, 1}};
}

TEST(Spline, RefusesWhatIsNotOne) {
    EXPECT_THROW(Knots(0, {0, 1}), InputError);
    EXPECT_THROW(Knots(2, {0, 0, 0, 1, 1}), InputError);
    EXPECT_THROW(Knots(1, {0, 0, 2, 1, 3, 3}), InputError);
    EXPECT_THROW(Knots(1, {0, 0, 1, 1, 1, 2, 2}), InputError);
    EXPECT_THROW(Knots(1, {0, 0, std::nan(""), 1, 1}), InputError);
    EXPECT_THROW(Curve(Knots::uniform(1, 2), {{0, 0}}), InputError);
    EXPECT_THROW(Curve(Knots::uniform(1, 2), {{0, 0}, {1, 0}}, {1, 0}), InputError);
    EXPECT_THROW(Curve(Knots::uniform(1, 2), {{0, 0}, {std::nan(""), 0}}), InputError);
    EXPECT_THROW((void)with_knots(circle(1), std::vector{5.0}), InputError);
    EXPECT_THROW((void)tessellate(circle(1), 0.0), InputError);
}

TEST(Curve, ACircleHasItsClosedForms) {
    const Curve round = circle(5);
    EXPECT_NEAR(arc_length(round), 10 * std::numbers::pi, 1e-10);
    EXPECT_NEAR(parameter_at_length(round, 3.75 * std::numbers::pi), 1.5, 1e-9);
    for (const double t : {-0.7, 0.0, 0.3, 2.0, 3.9, 6.5}) {
        EXPECT_NEAR(norm(round.point_at(t)), 5.0, 1e-13);
        EXPECT_LT(distance(round.curvature_at(t), round.point_at(t) / -25.0), 1e-13);
    }
    EXPECT_LT(distance(CurveProjector(round).closest({6, 8, 2}).point, {3, 4, 0}), 1e-10);
    EXPECT_NEAR(CurveProjector(round).closest({}).distance, 5.0, 1e-12);
    EXPECT_EQ(clamped(round).count(), 9);
}

TEST(Curve, HasATangentWhereItIsAtRest) {
    const Curve curve(Knots::uniform(3, 4), {{0, 0}, {0, 0}, {3, 4}, {3, 4}});
    EXPECT_LT(distance(curve.tangent_at(0), {0.6, 0.8}), 1e-15);
    EXPECT_LT(distance(curve.tangent_at(1), {0.6, 0.8}), 1e-15);
    EXPECT_NEAR(CurveProjector(curve).closest({0.003, 0.004, 1}).distance, 1.0, 1e-12);
}

TEST(Curve, PointsAndDerivativesMatchOpenCascade) {
    check_error(1e-8, [](RandomSplines& random) {
        const Curve curve = random.curve();
        const auto peer = test::peer_curve(curve);
        const double t = random.parameter(curve.knots());
        const std::vector<Vec3> ours = curve.derivatives_at(t, 3);
        double error = relative_gap(curve.point_at(t), test::from_peer(peer->Value(t)));
        for (int order = 1; order <= 3; ++order) {
            error = std::max(error, relative_gap(ours[order], test::from_peer(peer->DN(t, order))));
        }
        return error;
    });
}

TEST(Surface, PointsAndDerivativesMatchOpenCascade) {
    check_error(1e-8, [](RandomSplines& random) {
        const Surface surface = random.surface();
        const auto peer = test::peer_surface(surface);
        const double u = random.parameter(surface.u_knots());
        const double v = random.parameter(surface.v_knots());
        const auto ours = surface.derivatives_at(u, v, 2);
        const Vec3 point = test::from_peer(peer->Value(u, v));
        double error = std::max({relative_gap(surface.point_at(u, v), point),
                                 relative_gap(surface.isocurve(Direction::U, v).point_at(u), point),
                                 relative_gap(surface.isocurve(Direction::V, u).point_at(v), point)});
        for (const auto& [a, b] : {std::pair(1, 0), {0, 1}, {2, 0}, {1, 1}, {0, 2}}) {
            error = std::max(error, relative_gap(ours[a][b], test::from_peer(peer->DN(u, v, a, b))));
        }
        return error;
    });
}

TEST(Curve, TheBatchEvaluatorAgrees) {
    check_error(1e-9, [](RandomSplines& random) {
        const Curve curve = random.curve();
        const CurveEvaluator evaluator(curve);
        const std::vector<double> parameters{curve.start(), random.parameter(curve.knots()), curve.end(),
                                             curve.end() + 0.3, curve.start() - 7.1};
        const std::vector<Vec3> points = evaluator.points_at(parameters);
        const CurveJet jet = evaluator.jet_in_span(evaluator.span_at(parameters[1]), parameters[1]);
        const std::vector<Vec3> derivatives = curve.derivatives_at(parameters[1], 2);
        double error = std::max(relative_gap(jet.first, derivatives[1]), relative_gap(jet.second, derivatives[2]));
        for (std::size_t i = 0; i < points.size(); ++i) {
            error = std::max(error, distance(points[i], curve.point_at(parameters[i])));
        }
        return error;
    });
}

TEST(Curve, InsertingClampingAndTrimmingKeepTheShape) {
    check_error(1e-10, [](RandomSplines& random) {
        const Curve curve = random.curve();
        const double knot = random.parameter(curve.knots());
        std::vector<double> added(random.integer(1, curve.degree()), knot);
        if (curve.is_periodic() && curve.knots().multiplicity(curve.start()) < curve.degree()) {
            added.push_back(random.integer(0, 1) == 0 ? curve.start() : curve.end());
        }
        const Curve finer = with_knots(curve, added);
        const Curve open = clamped(finer);
        const Curve part = trimmed(curve, knot, curve.end());
        double error = finer.count() == curve.count() + static_cast<int>(added.size()) ? 0.0 : 1.0;
        error += distance(open.points().front(), curve.point_at(curve.start()));
        for (int k = 0; k < 20; ++k) {
            const double t = random.parameter(curve.knots());
            error = std::max({error, distance(finer.point_at(t), curve.point_at(t)),
                              distance(open.point_at(t), curve.point_at(t)),
                              distance(part.point_at(t), curve.point_at(std::max(t, knot)))});
        }
        return error;
    });
}

TEST(Surface, InsertingAndClampingKeepTheShape) {
    check_error(1e-10, [](RandomSplines& random) {
        const Surface surface = random.surface();
        const Surface finer =
            with_knots(with_knots(surface, Direction::U, std::vector{random.parameter(surface.u_knots())}),
                       Direction::V, std::vector{random.parameter(surface.v_knots())});
        const double u = random.parameter(surface.u_knots());
        const double v = random.parameter(surface.v_knots());
        return distance(clamped(finer).point_at(u, v), surface.point_at(u, v));
    });
}

TEST(Bezier, PiecesAndPatchesAreTheSpline) {
    check_error(1e-10, [](RandomSplines& random) {
        const Curve curve = random.curve();
        double error = 0.0;
        for (const BezierPiece& piece : bezier_pieces(curve)) {
            const double share = random.number(0, 1);
            error = std::max(error, distance(piece.point_at_fraction(share),
                                             curve.point_at(std::lerp(piece.start, piece.end, share))));
        }
        const Surface surface = random.surface();
        for (const BezierPatch& patch : bezier_patches(surface)) {
            const BezierPatch quarter = patch.halves(Direction::U).second.halves(Direction::V).second;
            error = std::max(error,
                             distance(quarter.point(0, 0).point(), surface.point_at(quarter.u_start, quarter.v_start)));
        }
        return error;
    });
}

TEST(Curve, NoSampleIsNearerThanTheClosestPoint) {
    check_error(1e-8, [](RandomSplines& random) {
        const Curve curve = random.curve();
        const CurveProjector projector(curve);
        const std::vector<Vec3> samples = tessellate(curve, 1e-3).points;
        double error = projector.closest(curve.point_at(random.parameter(curve.knots()))).distance;
        for (int k = 0; k < 5; ++k) {
            const Vec3 point = random.point() * 1.5;
            const CurveFoot foot = projector.closest(point);
            error = std::max(error, std::abs(distance(curve.point_at(foot.parameter), point) - foot.distance));
            for (const Vec3& sample : samples) {
                error = std::max(error, foot.distance - distance(sample, point));
            }
        }
        return error;
    });
}

TEST(Surface, NoSampleIsNearerThanTheClosestPoint) {
    RandomSplines random(7);
    for (int trial = 0; trial < 12; ++trial) {
        const Surface surface = random.surface();
        const SurfaceProjector projector(surface);
        std::vector<Vec3> samples(1500);
        for (Vec3& sample : samples) {
            sample = surface.point_at(random.parameter(surface.u_knots()), random.parameter(surface.v_knots()));
        }
        for (int k = 0; k < 10; ++k) {
            EXPECT_LT(projector.closest(samples[k]).distance, 1e-6);
            const Vec3 point = random.point();
            const SurfaceFoot foot = projector.closest(point);
            EXPECT_NEAR(distance(surface.point_at(foot.u, foot.v), point), foot.distance, 1e-9);
            EXPECT_TRUE(std::all_of(samples.begin(), samples.end(), [&](const Vec3& sample) {
                return foot.distance <= distance(sample, point) + 1e-9;
            }));
        }
    }
}

TEST(Curve, ArcLengthIsTheLimitOfPolylinesAndInverts) {
    check_error(1e-4, [](RandomSplines& random) {
        const Curve curve = random.curve();
        const std::vector<Vec3> line = tessellate(curve, 2e-5).points;
        double length = 0.0;
        for (std::size_t i = 1; i < line.size(); ++i) {
            length += distance(line[i - 1], line[i]);
        }
        const double t = random.parameter(curve.knots());
        return std::abs(arc_length(curve) / length - 1.0) +
               1e3 * std::abs(parameter_at_length(curve, arc_length(curve, curve.start(), t)) - t);
    });
}

TEST(Tessellation, ACurveStaysWithinTheTolerance) {
    check_error(0.01, [](RandomSplines& random) {
        const Curve curve = random.curve();
        const Polyline line = tessellate(curve, 0.01);
        double error = 0.0;
        for (std::size_t i = 1; i < line.points.size(); ++i) {
            const Vec3 point = curve.point_at(random.number(line.parameters[i - 1], line.parameters[i]));
            error = std::max(error, distance_to_segment(point, line.points[i - 1], line.points[i]));
        }
        return error;
    });
}

TEST(Tessellation, ASurfaceStaysWithinTheTolerance) {
    RandomSplines random(3);
    for (int trial = 0; trial < 6; ++trial) {
        const Surface surface = random.surface();
        const SurfaceProjector projector(surface);
        const TriangleMesh mesh = tessellate(surface, 0.3);
        for (int k = 0; k < 300; ++k) {
            const auto [a, b, c] = mesh.triangles[random.integer(0, static_cast<int>(mesh.triangles.size()) - 1)];
            EXPECT_LE(projector.closest((mesh.vertices[a] + mesh.vertices[b] + mesh.vertices[c]) / 3.0).distance, 0.3);
        }
    }
    // On a cylinder the sag of each cell is known exactly.
    const Curve round = circle(10);
    std::vector<Vec3> points;
    std::vector<double> weights;
    for (int i = 0; i < round.count(); ++i) {
        points.insert(points.end(), {round.points()[i], round.points()[i] + Vec3{0, 0, 30}});
        weights.insert(weights.end(), 2, round.weights()[i]);
    }
    const TriangleMesh tube = tessellate(Surface(round.knots(), Knots::uniform(1, 2), points, weights), 0.01);
    double sag = 0.0;
    for (const auto& [a, b, c] : tube.triangles) {
        const Vec3 middle = (tube.vertices[a] + tube.vertices[b]) / 2.0;
        sag = std::max(sag, 10.0 - std::hypot(middle.x, middle.y));
    }
    EXPECT_LE(sag, 0.01);
    EXPECT_GT(sag, 0.0005);
}

}  // namespace
}  // namespace spile
