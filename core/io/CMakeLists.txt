find_package(muparser REQUIRED)
find_package(nlohmann_json REQUIRED GLOBAL)

spile_add_core_library(USES cam form shapes LINKS muparser::muparser nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})

add_subdirectory(cad_module)
add_dependencies(spile_io spilework_cad)
