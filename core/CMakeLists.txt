find_package(fmt REQUIRED GLOBAL)

add_library(spile_core INTERFACE)
add_library(Spilework::core ALIAS spile_core)

# In dependency order: a folder uses only those before it.
add_subdirectory(base)
add_subdirectory(spline)
add_subdirectory(mesh)
add_subdirectory(fit)
add_subdirectory(shapes)
add_subdirectory(cam)
add_subdirectory(form)
add_subdirectory(field)
add_subdirectory(iga)
add_subdirectory(io)
add_subdirectory(project)
