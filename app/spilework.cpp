#include <QApplication>
#include <QCommandLineParser>
#include <QFileInfo>
#include <QMessageBox>
#include <iostream>

#include "base/files.h"
#include "ui/main_window.h"
#include "ui/viewport/viewport.h"

namespace {

constexpr int bad_input = 2;

int refuse(const std::string& reason) {
    std::cerr << "spilework: " << reason << "\n";
    return bad_input;
}

int take_screenshot(spile::ui::MainWindow& window, const QStringList& files, const QString& picture) {
    try {
        for (const QString& file : files) {
            window.files().load(file);
        }
        window.settle();
        spile::ui::save_picture(window, picture);
    } catch (const std::exception& error) {
        return refuse(error.what());
    }
    int status = 0;
    for (const spile::Step& step : window.session().document().steps()) {
        if (const std::string& error = window.session().result(step.id)->error; !error.empty()) {
            status = refuse(step.name + ": " + error);
        }
    }
    return status;
}

}  // namespace

int main(int argc, char** argv) {
    QCoreApplication::setOrganizationName("Spilework");
    QCoreApplication::setApplicationName("Spilework");
    QCoreApplication::setApplicationVersion(SPILEWORK_VERSION);
    QGuiApplication::setDesktopFileName("spilework");

    // The arguments are read before Qt looks for a display, so that --help needs none.
    QCommandLineParser parser;
    parser.addOptions({{{"h", "help"}, ""}, {"version", ""}, {"screenshot", "", "PNG"}});
    if (!parser.parse(QStringList(argv, argv + argc))) {
        return refuse(parser.errorText().toStdString() + " See spilework --help.");
    }
    if (parser.isSet("help")) {
        std::cout << "spilework [FILE...] [--screenshot PNG]\n\n"
                     "Opens the window on a project, or on files of points, drawings, images or programs.\n\n"
                     "  --screenshot PNG  compute every step, write a picture of the window, and exit\n"
                     "  --version         print the version\n";
        return 0;
    }
    if (parser.isSet("version")) {
        std::cout << "spilework " SPILEWORK_VERSION "\n";
        return 0;
    }
    const QString picture = parser.value("screenshot");
    if (parser.isSet("screenshot") && spile::lower_case_extension(picture.toStdString()) != ".png") {
        return refuse("the screenshot's name must end in .png.");
    }
    if (!qEnvironmentVariableIsSet("QT_QPA_PLATFORM") && qEnvironmentVariableIsEmpty("DISPLAY") &&
        qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY")) {
        return refuse("there is no display. Start it with xvfb-run, or use spile.");
    }

    spile::ui::Viewport::request_opengl();
    const QApplication application(argc, argv);
    if (const QString fault = spile::ui::Viewport::opengl_fault(); !fault.isEmpty()) {
        const int status = refuse(fault.toStdString());
        if (picture.isEmpty() && !QStringList{"offscreen", "minimal"}.contains(QApplication::platformName())) {
            QMessageBox::critical(nullptr, "Spilework cannot start", fault);
        }
        return status;
    }
    spile::ui::MainWindow window;
    window.show();
    if (!picture.isEmpty()) {
        return take_screenshot(window, parser.positionalArguments(), picture);
    }
    const auto begin = [&] {
        window.files().offer_recovery();
        for (const QString& file : parser.positionalArguments()) {
            if (QFileInfo(file).absoluteFilePath() != window.files().path()) {
                window.files().open(file);
            }
        }
    };
    QMetaObject::invokeMethod(&window, begin, Qt::QueuedConnection);
    return QApplication::exec();
}
