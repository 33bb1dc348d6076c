#pragma once

#include "mesh/triangle_mesh.h"
#include "project/operation.h"

// What the writers of STL files share.
namespace spile {

// The option --stl, which `stl_of` reads.
[[nodiscard]] Parameter stl_parameter();
[[nodiscard]] Written stl_of(const TriangleMesh& mesh, const std::string& title, const Arguments& arguments);

}  // namespace spile
