#pragma once

#include <optional>

#include "project/document.h"
#include "spline/curve.h"
#include "ui/viewport/drawing.h"

namespace spile::ui {

class Session;

// The points that can be dragged: those of curves, a surface, a T-spline, a problem's patches or a point set.
struct ControlNet {
    std::vector<Vec3> points{};
    std::vector<double> weights{};  // none for a point set
    int columns = 0;                // of a surface, whose v runs fastest; otherwise 0

    // "control point", or "point" for a point set.
    [[nodiscard]] std::string noun() const { return weights.empty() ? "point" : "control point"; }

    // `items` without those that it does not have.
    [[nodiscard]] std::vector<int> own(std::vector<int> items) const;
};

[[nodiscard]] ControlNet net_of(const Data& geometry);

// `geometry` with another net of the same size. Throws `InputError` for a weight that is not positive.
[[nodiscard]] Data with_net(const Data& geometry, ControlNet net);

// The point, after any twins. A closed curve that is not periodic stores its seam twice, as joined patches do a side.
[[nodiscard]] std::vector<int> with_seam_twin(const Data& geometry, int point);

// The ends of the lines that join neighbouring control points.
[[nodiscard]] std::vector<Vec3> net_lines(const Data& geometry);

// What editing a step by hand changes: its stored data if it has any, otherwise a copy of its result.
// Empty for data that has no control net.
[[nodiscard]] Data editable_geometry(const Session& session, const std::string& id);

// The curve or the surface whose knots can be edited, even when the step derives it from stored points.
[[nodiscard]] Data editable_spline(const Session& session, const std::string& id);

// Whether a step's control points are shown while it is the current step. F10 and F11 set this.
inline constexpr const char* control_points_setting = "control-points";
[[nodiscard]] bool shows_control_points(const Session& session, const std::string& id);

// One edit by hand of one step, previewed any number of times and then committed. A step that derived its
// geometry keeps a stored copy instead; a fitted curve goes on being measured against its points.
class HandEdit {
public:
    HandEdit(Session& session, const std::string& id);
    HandEdit(Session& session, const std::string& id, Data original);

    [[nodiscard]] const Data& original() const { return original_; }

    // A sentence on what the step stops following, if anything.
    [[nodiscard]] const std::string& consequence() const { return consequence_; }

    void preview(const Data& geometry) const;
    void commit(const Data& geometry, const std::string& action, const std::string& remark = {}) const;

    // `document` with the step holding `geometry`.
    [[nodiscard]] Document applied(Document document, const Data& geometry) const;

private:
    Session* session_;
    Data original_;
    Step step_;
    std::string consequence_;
};

}  // namespace spile::ui
