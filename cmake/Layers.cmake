# Each folder of src is a library that can include only itself and the layers below it. Its include
# path is a folder of the build with a link to that one source folder, so any other include fails.

function(layer_sources name result)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cpp)
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

function(expose_layer target scope name)
  set(view ${PROJECT_BINARY_DIR}/layers/${name}/src)
  file(MAKE_DIRECTORY ${view})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/src/${name} ${view}/${name} SYMBOLIC)
  target_include_directories(${target} ${scope} ${view} ${PROJECT_SOURCE_DIR}/include)
endfunction()

# Most of a source's time goes into the standard headers, so these sources are compiled as one.
function(join_sources target group)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${BETWIXT_UNITY} UNITY_BUILD_MODE GROUP)
  set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${group})
endfunction()

function(join_folders target)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    join_sources(${target} ${group} ${source})
  endforeach()
endfunction()

# KERNELS are compiled one by one, so that what is inlined in one does not depend on its neighbours.
# OBJECTS all go into what links them directly, and keep the symbols that they export.
# add_layer(NAME [KERNELS] [OBJECTS] [ABOVE layer...] [LIBRARIES library...]
#           [PRIVATE_LIBRARIES library...] [WITHOUT source...])
function(add_layer name)
  cmake_parse_arguments(layer "KERNELS;OBJECTS" "" "ABOVE;WITHOUT;LIBRARIES;PRIVATE_LIBRARIES" ${ARGN})
  layer_sources(${name} sources)
  list(REMOVE_ITEM sources "" ${layer_WITHOUT})
  set(kind STATIC)
  if(layer_OBJECTS)
    set(kind OBJECT)
  endif()
  add_library(betwixt_${name} ${kind} ${sources})
  expose_layer(betwixt_${name} PUBLIC ${name})
  if(NOT layer_KERNELS)
    join_folders(betwixt_${name})
  endif()
  list(TRANSFORM layer_ABOVE PREPEND betwixt_)
  target_link_libraries(betwixt_${name} PUBLIC ${layer_ABOVE} ${layer_LIBRARIES}
                        PRIVATE ${layer_PRIVATE_LIBRARIES})
endfunction()
