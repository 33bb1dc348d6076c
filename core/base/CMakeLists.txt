find_package(FastFloat REQUIRED)
find_package(muparser REQUIRED)
find_package(TBB REQUIRED)

spile_add_core_library(LINKS FastFloat::fast_float muparser::muparser TBB::tbb)
