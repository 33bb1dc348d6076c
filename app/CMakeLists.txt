find_package(CLI11 REQUIRED)

file(GLOB command_line_sources CONFIGURE_DEPENDS command_line/*.cpp)
add_executable(spile spile.cpp ${command_line_sources})
target_include_directories(spile PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(spile PRIVATE SPILEWORK_VERSION="${PROJECT_VERSION}")
target_link_libraries(spile PRIVATE Spilework::core CLI11::CLI11 fmt::fmt)

add_custom_target(programs DEPENDS spile)
