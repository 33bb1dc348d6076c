#include "project/entries/mesh_files.h"

#include <fmt/core.h>

#include "base/number_text.h"
#include "io/stl.h"
#include "project/entries/shape_calls.h"

namespace spile {

Parameter stl_parameter() {
    return choice_parameter("stl", "Auto is binary, unless that rounds by over 0.1 µm", {"auto", "binary", "text"});
}

Written stl_of(const TriangleMesh& mesh, const std::string& title, const Arguments& arguments) {
    constexpr double harmless_error = 1e-4;  // mm
    const std::string& encoding = arguments.text("stl");
    const double error = binary_stl_error(mesh);
    const bool as_text = encoding == "text" || (encoding == "auto" && error > harmless_error);
    Written written{as_text ? text_stl(mesh, title) : binary_stl(mesh, title),
                    {{{"triangles", "Triangles", static_cast<int>(mesh.triangles.size())}}}};
    if (error > harmless_error && encoding != "text") {
        written.findings.warnings.push_back(
            fmt::format("This far from the origin, binary STL rounds by {} mm{}.", rounded_up_text(error, 2),
                        as_text ? ", so the file is text. Programs that read it into 32 bits round it too" : ""));
    }
    return written;
}

}  // namespace spile
