find_package(FastFloat REQUIRED)
find_package(pugixml REQUIRED)
find_library(MINIZIP_LIBRARY minizip REQUIRED)
find_library(STB_LIBRARY stb REQUIRED)
find_package(ZLIB REQUIRED)
find_package(nlohmann_json REQUIRED GLOBAL)

spile_add_core_library(USES cam field form iga shapes LINKS nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS}
    FastFloat::fast_float pugixml::pugixml ${MINIZIP_LIBRARY} ${STB_LIBRARY} ZLIB::ZLIB)

add_subdirectory(cad_module)
add_dependencies(spile_io spilework_cad)
