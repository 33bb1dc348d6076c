spile_add_tests(LINKS spile_project)
add_dependencies(test_field spile)
