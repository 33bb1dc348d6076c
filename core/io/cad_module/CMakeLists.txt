find_package(OpenCASCADE REQUIRED)

# Loaded on first use by io/cad_file.cpp.
add_library(spilework_cad MODULE read.cpp write.cpp)
target_include_directories(spilework_cad PRIVATE ${PROJECT_BINARY_DIR}/core-include/io)
target_include_directories(spilework_cad SYSTEM PRIVATE ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(spilework_cad PRIVATE spile_shapes fmt::fmt
    TKernel TKMath TKG2d TKG3d TKGeomBase TKBRep TKTopAlgo TKPrim TKShHealing TKMesh
    TKXSBase TKSTEP TKSTEPBase TKIGES)
target_compile_definitions(spilework_cad PRIVATE OCC_CONVERT_SIGNALS)
target_link_options(spilework_cad PRIVATE LINKER:--exclude-libs,ALL)
if(NOT SPILEWORK_SANITIZE)  # Clang leaves the sanitizers' symbols to the program
    target_link_options(spilework_cad PRIVATE LINKER:--no-undefined)
endif()
set_target_properties(spilework_cad PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
