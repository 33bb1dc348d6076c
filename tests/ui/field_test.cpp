
#include <QPushButton>
#include <numbers>

#include <gmock/gmock.h>

#include "ui/session.h"
#include "ui/viewport/viewport.h"
#include "ui/views/level_sets.h"
#include "ui/window_test.h"

namespace spile::ui {
namespace {

using testing::HasSubstr;

const Box cube{{-1, -1, -1}, {1, 1, 1}};

TEST(LevelSets, ASliceOfASphereHasACircleForItsContour) {
    const std::vector<Vec3> ends = contour_of(slice_of(norm, cube, 1, 0.3, 50), 0.5);
    double length = 0.0;
    for (std::size_t i = 0; i < ends.size(); i += 2) {
        EXPECT_NEAR(ends[i].y, 0.3, 1e-12);
        length += distance(ends[i], ends[i + 1]);
    }
    EXPECT_NEAR(length, 2.0 * std::numbers::pi * 0.4, 0.01);
}

TEST(LevelSets, ASpheresIsosurfaceIsClosedAndFacesOutward) {
    const Lattice lattice = lattice_of(norm, cube, 32);
    const TriangleMesh mesh = isosurface_of(lattice, 0.8);
    double volume = 0.0;
    for (const auto& [a, b, c] : mesh.triangles) {
        volume += dot(mesh.vertices[a], cross(mesh.vertices[b], mesh.vertices[c])) / 6.0;
    }
    EXPECT_NEAR(volume, 4.0 / 3.0 * std::numbers::pi * 0.512, 0.01);
    EXPECT_EQ(2 * mesh.vertices.size(), mesh.triangles.size() + 4);  // Euler's formula
    EXPECT_TRUE(isosurface_of(lattice, 2.0).triangles.empty());
}

class Fields : public WindowTest {
protected:
    using Formula = std::function<std::vector<double>(const std::vector<double>&)>;

    // Each variable runs over 0, 10, ... 40.
    void import_grid(const std::string& header, int variables, const Formula& formula) {
        std::string text = header + "\n";
        for (int node = 0; node < static_cast<int>(std::pow(5, variables)); ++node) {
            std::vector<double> at;
            for (int rest = node; std::ssize(at) < variables; rest /= 5) {
                at.push_back(10.0 * (rest % 5));
            }
            text += value_text(at) + "," + value_text(formula(at)) + "\n";
        }
        on_file_dialog(folder.write("samples.csv", text));
        on_dialog([](QWidget& dialog) { dialog.findChild<QPushButton*>("accept")->click(); });
        run("import-table");
    }

    void display(const std::string& name, const Value& value) {
        session().set_setting(step().id, name, value);
        window->settle();
    }

    // Of the graphics that the colour bar applies to.
    Graphic coloured() {
        Graphic all;
        for (const Drawing& drawing : window->viewport().drawings()) {
            for (const SharedGraphic& graphic : drawing.graphics) {
                if (!graphic->values.empty()) {
                    all.points.insert(all.points.end(), graphic->points.begin(), graphic->points.end());
                    all.values.insert(all.values.end(), graphic->values.begin(), graphic->values.end());
                }
            }
        }
        EXPECT_FALSE(all.points.empty());
        return all;
    }
};

TEST_F(Fields, ATableBecomesAFieldThatIsSlicedInSpaceAndTime) {
    import_grid("x,y,z,t,heat", 4, [](const auto& at) { return std::vector{at[3] * norm({at[0], at[1], at[2]})}; });
    EXPECT_THAT(labels(), HasSubstr("625 rows of 5 columns"));
    run("field");
    EXPECT_THAT(labels(), HasSubstr("Sliced at x 20, y 20, z 20; t 40"));
    display("across", std::string("y"));
    set_field("slice", "75");
    set_field("time", "25");
    EXPECT_THAT(labels(), HasSubstr("Sliced at y 30; t 10"));
    EXPECT_TRUE(is_near(coloured().points.back(), {40, 30, 40}));
    EXPECT_NEAR(coloured().values.back(), 10.0 * norm({40, 30, 40}), 1e-6);

    display("show", std::string("isosurface"));
    set_field("level", "10");
    for (const Vec3& point : coloured().points) {
        ASSERT_NEAR(norm(point), 0.4 * norm({40, 40, 40}), 0.2);
    }
}

TEST_F(Fields, AVectorFieldMovesItsSamplesAndHasArrows) {
    import_grid("x,y,z,dx,dy,dz", 3, [](const auto& at) { return std::vector{0.01 * at[2], 0.0, -0.01 * at[0]}; });
    run("field");
    set_field("values", "dx,dy,dz");
    EXPECT_THAT(labels(), HasSubstr("movement ×5"));
    EXPECT_TRUE(is_near(bounding_box(coloured().points).high, {42, 40, 40}, 1e-6));
    display("show", std::string("arrows"));
    const std::vector<Vec3> ends = coloured().points;
    EXPECT_TRUE(is_near(normalized(ends[ends.size() - 5] - ends[ends.size() - 6]), normalized({1, 0, -1}), 1e-6));
}

TEST_F(Fields, TwoVariablesGiveAContourPlotWithItsOptimum) {
    import_grid("speed,feed,wear", 2, [](const auto& at) {
        return std::vector{7.0 + squared_norm({at[0] - 12.0, at[1] - 25.0})};
    });
    run("field");
    click(find("field:minimise"));
    take_picture("contours");
    EXPECT_THAT(labels(), HasSubstr("Optimum 7 at speed 12, feed 25"));
    EXPECT_NEAR(coloured().values.front(), 7.0 + 144.0 + 625.0, 1e-6);
    const Plot& along_feed = session().result(step().id)->outcome.plots.at(1);
    EXPECT_EQ(along_feed.title, "Along feed, speed = 12");
    EXPECT_NEAR(along_feed.series.at(0).y.front(), 7.0 + 625.0, 1e-6);
}

TEST_F(Fields, OneVariableGivesACurve) {
    import_grid("hours,drift", 1, [](const auto& at) { return std::vector{at[0] * at[0]}; });
    run("field");
    EXPECT_THAT(labels(), testing::AllOf(HasSubstr("hours 0 to 40"), HasSubstr("drift 0 to 1600")));
}

}  // namespace
}  // namespace spile::ui
