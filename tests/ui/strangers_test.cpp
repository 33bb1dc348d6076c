#include <QComboBox>
#include <QCoreApplication>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTableWidget>

#include <gmock/gmock.h>

#include "base/files.h"
#include "base/point_set.h"
#include "spline/arc_length.h"
#include "window_test.h"

namespace spile::ui {
namespace {

using Strangers = WindowTest;

void pick(QWidget& dialog, const QString& name, const QString& choice) {
    auto* picker = dialog.findChild<QComboBox*>(name);
    ASSERT_NE(picker, nullptr) << name.toStdString();
    ASSERT_GE(picker->findText(choice), 0) << choice.toStdString();
    picker->setCurrentText(choice);
    emit picker->activated(picker->currentIndex());
}

TEST_F(Strangers, AnImportIsPreviewedAndTakesThePickedColumnsAndUnit) {
    on_file_dialog(folder.write("probe.csv", "Part 12\n\nA;B;Temperature\n1,5;2;20,1\n3;4,5;20,4\n5;1;20,2\n"));
    on_dialog([&](QWidget& dialog) {
        auto* preview = dialog.findChild<QTableWidget*>("import-preview");
        ASSERT_NE(preview, nullptr);
        EXPECT_EQ(preview->item(2, 1)->text(), "4,5");
        pick(dialog, "role:1", "y");
        pick(dialog, "role:2", "x");
        pick(dialog, "role:3", "(skip)");
        pick(dialog, "field:units", "cm");
        QCoreApplication::processEvents();
        const QList<QLabel*> sizes = dialog.findChildren<QLabel*>("figure:size");
        ASSERT_EQ(sizes.size(), 1);
        EXPECT_TRUE(sizes[0]->isVisible());
        EXPECT_EQ(sizes[0]->text(), "35, 35, 0 mm");
        take_picture("import", &dialog);
        dialog.findChild<QPushButton*>("accept")->click();
    });
    run("import");
    EXPECT_EQ(session().document().steps().front().stored.get<PointSet>().points,
              (std::vector<Vec3>{{20, 15, 0}, {45, 30, 0}, {10, 50, 0}}));
}

TEST_F(Strangers, ADrawingOpensAsACurve) {
    on_file_dialog(folder.write("tab.svg", R"(<svg width="9mm" height="9mm" viewBox="0 0 9 9">
        <path d="M0 0h3v4"/><path d="M0 0L3 4"/></svg>)"));
    run("open");
    EXPECT_TRUE(curve().is_closed());
    EXPECT_NEAR(arc_length(curve()), 12, 1e-9);
}

TEST_F(Strangers, WhatAnImportAssumedOrSkippedStaysWithItsStep) {
    const auto panel = [&] {
        std::string text;
        for (const QLabel* label : find("step-panel").findChildren<QLabel*>()) {
            text += label->isVisible() ? label->text().toStdString() : "";
        }
        return text;
    };
    on_file_dialog(folder.write("sign.svg", R"(<svg><path d="M0 0h3v4"/><text>Exit</text></svg>)"));
    run("open");
    const std::string sign = step().id;
    on_file_dialog(folder.write("arc.csv", "1,0,0,0\n2,3,2,0\n3,7,3,0\n4,12,2,0\n5,15,0,0\n"));
    run("open");
    EXPECT_EQ(step().operation, "fit");
    EXPECT_THAT(panel(), testing::HasSubstr("first column is taken to number"));
    EXPECT_THAT(panel(), testing::Not(testing::HasSubstr("Skipped")));

    session().select({{sign}});
    window->settle();
    EXPECT_THAT(panel(), testing::HasSubstr("Skipped: 1 text"));
}

TEST_F(Strangers, AnExportDoesNotReplaceItsOwnSource) {
    const std::string drawing = R"(<svg><path d="M0 0h3v4"/></svg>)";
    on_file_dialog(folder.write("tab.svg", drawing));
    run("open");
    on_dialog([&](QWidget& dialog) {
        auto* file = dialog.findChild<QLineEdit*>("file");
        file->setText(QString::fromStdString(folder / "tab.svg"));
        emit file->textEdited(file->text());
        dialog.findChild<QPushButton*>("accept")->click();
        const QList<QLabel*> labels = dialog.findChildren<QLabel*>();
        EXPECT_TRUE(std::any_of(labels.begin(), labels.end(),
                                [](QLabel* one) { return one->text().contains("would replace"); }));
        dialog.close();
    });
    run("export");
    EXPECT_EQ(read_file(folder / "tab.svg"), drawing);
}

TEST_F(Strangers, TheExportKeyWorksFromAField) {
    on_file_dialog(folder.write("arc.csv", "0,0\n3,2\n7,3\n12,2\n15,0\n"));
    run("open");
    set_field("tolerance", "0.05");
    click(find("field:tolerance"));
    QString opened;
    on_dialog([&](QWidget& dialog) {
        opened = dialog.objectName();
        dialog.close();
    });
    key(Qt::Key_E, Qt::ControlModifier);
    EXPECT_EQ(opened, "export-dialog");
}

TEST_F(Strangers, OpeningAProjectWritesNoFile) {
    const test::ScratchFolder theirs;
    on_file_dialog(theirs.write("p.spile", R"({"format": "spilework-project", "version": 1, "steps": [{"id": "a",
        "operation": "formula", "exports": [{"file": "a.csv"}, {"file": ")" +
                                               theirs / "b.csv" + "\"}]}]}"));
    run("open");
    EXPECT_FALSE(session().data("a").is_empty());
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(theirs.path()), {}), 1);
    EXPECT_FALSE(std::filesystem::exists("a.csv"));
}

TEST(WithoutOpenGl, TheWindowSaysWhatIsWrong) {
    const test::ScratchFolder folder;
    for (const char* fault :
         {"QT_XCB_GL_INTEGRATION=none", "MESA_GL_VERSION_OVERRIDE=2.1", "QT_QPA_PLATFORM=minimal"}) {
        const test::Finished finished =
            test::run_program({"env", fault, test::spile_program() + "work", "--screenshot", folder / "a.png"});
        EXPECT_EQ(finished.status, 2) << fault;
        EXPECT_THAT(finished.error, testing::HasSubstr("needs OpenGL 3.2")) << fault;
    }
}

}  // namespace
}  // namespace spile::ui
