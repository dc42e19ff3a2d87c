# The Python module. pip builds and installs it through this file. In any other build it is put
# together in the folder python, which PYTHONPATH can name.
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir
                OUTPUT_VARIABLE own_pybind11 OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
unset(pybind11_DIR CACHE) # it has to suit this Python
set(PYBIND11_NOPYTHON ON)
find_package(pybind11 2.10 CONFIG REQUIRED HINTS ${own_pybind11})

set(python_folder ${PROJECT_SOURCE_DIR}/src/python)
set(bindings ${python_folder}/native/module.cpp)
add_layer(python ABOVE api jobs report WITHOUT ${bindings})

Python_add_library(betwixt_module MODULE WITH_SOABI ${bindings})
target_link_libraries(betwixt_module PRIVATE betwixt_python betwixt_api pybind11::headers)
# The bindings only pass values on, and compile much sooner so.
target_compile_options(betwixt_module PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_options(betwixt_module PRIVATE LINKER:--version-script=${python_folder}/native/exports.map)
# With the newer kind of run path, a conda Python's own libraries would be passed over for the
# system's, and the packages that are imported after this one would get those too.
target_link_options(betwixt_module PRIVATE LINKER:--disable-new-dtags)
set_target_properties(betwixt_module PROPERTIES OUTPUT_NAME _native INSTALL_RPATH_USE_LINK_PATH ON
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python/betwixt)

file(GLOB_RECURSE python_files CONFIGURE_DEPENDS RELATIVE ${python_folder}
     ${python_folder}/*.py ${python_folder}/*.pyi ${python_folder}/py.typed)
foreach(name ${python_files})
  cmake_path(GET name PARENT_PATH folder)
  if(SKBUILD)
    install(FILES ${python_folder}/${name} DESTINATION ./${folder} COMPONENT python)
  else()
    file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/python/${folder})
    file(CREATE_LINK ${python_folder}/${name} ${PROJECT_BINARY_DIR}/python/${name} SYMBOLIC)
  endif()
endforeach()
if(SKBUILD)
  install(TARGETS betwixt_module DESTINATION betwixt COMPONENT python)
  return()
endif()

# NetworkX finds its backends by the entry points, which pip would write.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS pyproject.toml)
file(READ ${PROJECT_SOURCE_DIR}/pyproject.toml entry_points)
string(REGEX MATCH "(\\[project.entry-points[^\n]*\n[^[]*)+" entry_points "${entry_points}")
string(REGEX REPLACE "project.entry-points.|\"" "" entry_points "${entry_points}")
set(about ${PROJECT_BINARY_DIR}/python/betwixt.dist-info)
file(WRITE ${about}/entry_points.txt "${entry_points}")
file(WRITE ${about}/METADATA "Metadata-Version: 2.1\nName: betwixt\nVersion: ${PROJECT_VERSION}\n")
