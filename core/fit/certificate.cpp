#include "fit/certificate.h"

#include <algorithm>

#include "fit/band.h"
#include "fit/matching.h"

namespace spile {
namespace {

// The pieces that cover `from` to `to`, which may reach up to a period beyond the ends of a closed curve.
std::vector<BezierPiece> pieces_covering(const Curve& curve, double from, double to) {
    std::vector<BezierPiece> lap = bezier_pieces(curve);
    if (from >= curve.start() && to <= curve.end()) {
        return lap;
    }
    std::vector<BezierPiece> pieces;
    for (const double turn : {-1.0, 0.0, 1.0}) {
        const double shift = turn * (curve.end() - curve.start());
        for (const BezierPiece& piece : lap) {
            const double start = pieces.empty() ? piece.start + shift : pieces.back().end;
            if (piece.end + shift > std::max(from, start) && start < to) {
                pieces.push_back({start, piece.end + shift, piece.points});
            }
        }
    }
    return pieces;
}

// A knot repeated degree + 1 times may break the curve. The proof assumes no break, so the widest one counts.
double widest_break(const Curve& curve, const std::vector<BezierPiece>& pieces) {
    const std::vector<double>& knots = curve.knots().values();
    bool may_break = false;
    for (std::size_t i = 1; i + curve.degree() + 1 < knots.size(); ++i) {
        may_break = may_break || knots[i] == knots[i + curve.degree()];
    }
    double widest = 0.0;
    for (std::size_t i = 1; may_break && i < pieces.size(); ++i) {
        widest = std::max(widest, distance(pieces[i - 1].points.back().point(), pieces[i].points.front().point()));
    }
    return widest;
}

}  // namespace

Certificate certify(const Curve& curve, const Target& target, std::span<const double> hints) {
    const std::vector<double> cuts = match_in_order(curve, target, hints);
    const double period = curve.end() - curve.start();
    Certificate proof;
    for (std::size_t i = 0; i < cuts.size(); ++i) {
        const double shift = cuts[i] > curve.end() ? -period : (cuts[i] < curve.start() ? period : 0.0);
        proof.parameters.push_back(std::clamp(cuts[i] + shift, curve.start(), curve.end()));
        proof.distances.push_back(distance(curve.point_at(proof.parameters.back()), target.points()[i]));
        proof.mean_deviation += proof.distances.back() / static_cast<double>(cuts.size());
    }
    const auto worst = std::max_element(proof.distances.begin(), proof.distances.end());
    proof.worst_point = static_cast<int>(worst - proof.distances.begin());

    const std::vector<BezierPiece> pieces = pieces_covering(curve, cuts.front(), cuts.back());
    const Band::Bounds bounds = Band(target).measure({pieces, cuts}, *worst);
    proof.max_deviation = bounds.deviation + widest_break(curve, pieces);
    proof.max_chord_deviation = bounds.chord_deviation;
    return proof;
}

}  // namespace spile
