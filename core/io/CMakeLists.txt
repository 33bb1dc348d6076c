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
if(NOT PROJECT_IS_TOP_LEVEL)
    # An outside program does not lie beside the module.
    target_link_options(spile_io INTERFACE LINKER:-rpath,${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endif()
