find_package(Eigen3 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)

spile_add_core_library(USES shapes LINKS Eigen3::Eigen TBB::tbb ${METIS_LIBRARY})
