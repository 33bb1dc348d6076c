find_package(FastFloat REQUIRED)

spile_add_core_library(LINKS FastFloat::fast_float)
