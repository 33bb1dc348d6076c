spile_add_tests(LINKS spile_io)
if(SPILEWORK_SANITIZE)
    set_source_files_properties(cad_file_test.cpp PROPERTIES COMPILE_DEFINITIONS SPILEWORK_SANITIZE)
endif()
