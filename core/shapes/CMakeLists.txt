find_package(TBB REQUIRED)

spile_add_core_library(USES fit LINKS TBB::tbb)
