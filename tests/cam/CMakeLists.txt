spile_add_tests(LINKS spile_cam spile_shapes)
