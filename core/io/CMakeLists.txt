find_package(muparser REQUIRED)

spile_add_core_library(USES fit LINKS muparser::muparser)
