find_package(nlohmann_json REQUIRED GLOBAL)

spile_add_core_library(USES io)
target_link_libraries(spile_project PUBLIC nlohmann_json::nlohmann_json)
