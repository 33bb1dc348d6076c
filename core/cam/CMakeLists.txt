find_package(PkgConfig REQUIRED)
find_package(TBB REQUIRED)
pkg_check_modules(CLIPPER REQUIRED IMPORTED_TARGET GLOBAL polyclipping)

spile_add_core_library(USES fit LINKS PkgConfig::CLIPPER TBB::tbb)
