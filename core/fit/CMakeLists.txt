# Debian has two CMake packages named NLopt, for its C and C++ builds, and either may be found first.
find_library(NLOPT_LIBRARY nlopt REQUIRED)

spile_add_core_library(USES mesh LINKS ${NLOPT_LIBRARY})
