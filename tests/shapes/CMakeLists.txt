spile_add_tests(LINKS spile_shapes)
add_dependencies(test_shapes spile)
