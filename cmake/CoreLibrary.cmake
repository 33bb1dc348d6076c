# Makes the current core folder the library Spilework::<folder>, built on the folders in USES.
# Its include path holds a link to that one folder, so including a folder that it does not use fails to compile.
function(spile_add_core_library)
    cmake_parse_arguments(PARSE_ARGV 0 ARG "" "" "USES;LINKS")
    cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
    set(target spile_${folder})

    set(include_root ${PROJECT_BINARY_DIR}/core-include/${folder})
    file(MAKE_DIRECTORY ${include_root})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/${folder} SYMBOLIC)

    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    # A folder named *_module builds a library of its own, which is loaded on first use.
    list(FILTER sources EXCLUDE REGEX "/core/${folder}/[a-z]+_module/")
    add_library(${target} STATIC ${sources})
    add_library(Spilework::${folder} ALIAS ${target})
    target_compile_features(${target} PUBLIC cxx_std_20)
    target_include_directories(${target} PUBLIC
        $<BUILD_INTERFACE:${include_root}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/spilework>)
    list(TRANSFORM ARG_USES PREPEND spile_)
    target_link_libraries(${target} PUBLIC ${ARG_USES} PRIVATE fmt::fmt ${ARG_LINKS})
    target_link_libraries(spile_core INTERFACE ${target})

    set_target_properties(${target} PROPERTIES EXPORT_NAME ${folder})
    if(PROJECT_IS_TOP_LEVEL)
        install(TARGETS ${target} EXPORT SpileworkTargets DESTINATION ${CMAKE_INSTALL_LIBDIR}/spilework)
        install(DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/spilework
            FILES_MATCHING PATTERN *.h)
    endif()
endfunction()
