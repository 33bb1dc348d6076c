find_package(muparser REQUIRED)
find_package(nlohmann_json REQUIRED GLOBAL)

spile_add_core_library(USES cam form shapes LINKS muparser::muparser nlohmann_json::nlohmann_json)
