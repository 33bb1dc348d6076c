add_test(NAME manual.commands
    COMMAND /usr/bin/python3 ${CMAKE_CURRENT_SOURCE_DIR}/run_commands.py $<TARGET_FILE:spile>)
set_tests_properties(manual.commands PROPERTIES TIMEOUT 600)
