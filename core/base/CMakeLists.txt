find_package(FastFloat REQUIRED)
find_package(muparser REQUIRED)

spile_add_core_library(LINKS FastFloat::fast_float muparser::muparser)
