find_package(OpenCASCADE REQUIRED COMPONENTS FoundationClasses ModelingData)

spile_add_tests(LINKS spile_mesh rapidcheck TKG3d TKMath TKernel)
target_include_directories(test_spline SYSTEM PRIVATE ${OpenCASCADE_INCLUDE_DIR})
