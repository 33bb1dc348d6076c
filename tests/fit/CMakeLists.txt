find_package(TBB REQUIRED)

spile_add_tests(LINKS spile_fit TBB::tbb)
