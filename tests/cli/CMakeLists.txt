spile_add_tests(LINKS nlohmann_json::nlohmann_json)
add_dependencies(test_cli spile)
