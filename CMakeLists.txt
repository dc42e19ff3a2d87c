cmake_minimum_required(VERSION 3.21)
project(betwixt VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Finds the nodes and links that hold a large network together")

option(BETWIXT_MPI "Build the program. Without it the library needs no MPI and no Boost" ON)
option(BETWIXT_PYTHON "Build the Python module too, in the folder python of the build" OFF)
option(BETWIXT_TESTS "Build the tests and the benchmark's peers" OFF)
option(BETWIXT_UNITY "Compile the sources of a folder as one: sooner from scratch, later after an edit" ON)
option(BETWIXT_WERROR "Treat warnings as errors" OFF)
option(BETWIXT_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(BETWIXT_SANITIZE_THREADS "Build with ThreadSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

add_compile_options(-Wall -Wextra -Wconversion -Wno-missing-field-initializers -Wno-psabi
                    $<$<BOOL:${BETWIXT_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict) # GCC bug 105329: it fires on plain std::string code
endif()
# The same seed must give the same walks whatever the processor, so nothing is fused unasked.
add_compile_options(-ffp-contract=off)
if(BETWIXT_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
elseif(BETWIXT_SANITIZE_THREADS)
  add_compile_options(-fsanitize=thread)
  add_link_options(-fsanitize=thread)
endif()

add_compile_definitions(BETWIXT_VERSION="${PROJECT_VERSION}")
# Each release of Highway adds instruction sets, so the wanted ones are named and the rest disabled.
# Left to itself it also drops those below the compiler's own, such as scalar under -march=native.
add_compile_definitions(
  "HWY_DISABLED_TARGETS=(~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_EMU128|HWY_SCALAR))"
  HWY_COMPILE_ALL_ATTAINABLE)

# The core: no MPI, no HDF5 and no archives.
add_layer(support LIBRARIES Threads::Threads fmt::fmt FastFloat::fast_float betwixt_xxhash)
add_layer(graph ABOVE support)
add_layer(engine ABOVE graph LIBRARIES hwy::hwy)
add_layer(paths KERNELS ABOVE engine)
add_layer(walks KERNELS ABOVE engine)
add_layer(measures ABOVE paths walks)
add_layer(analysis ABOVE engine)
add_library(betwixt_core INTERFACE)
target_link_libraries(betwixt_core INTERFACE betwixt_measures betwixt_analysis)
set_source_files_properties(src/paths/brandes/far_end.cpp src/paths/brandes/passes.cpp
                            src/paths/methods/dissection/dependencies.cpp
                            PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
# These choose and set up the kernels, and run once before them.
file(GLOB planning CONFIGURE_DEPENDS src/paths/*.cpp src/paths/methods/*.cpp
     src/paths/methods/*/method.cpp src/paths/methods/*/cost.cpp src/paths/brandes/sweep_*.cpp)
file(GLOB preparing CONFIGURE_DEPENDS src/paths/reduce/*.cpp src/paths/hierarchy/*.cpp)
join_sources(betwixt_paths planning ${planning})
join_sources(betwixt_paths preparing ${preparing})

add_layer(io ABOVE analysis PRIVATE_LIBRARIES ${betwixt_file_libraries})

add_layer(api OBJECTS ABOVE measures io)
add_library(betwixt_library SHARED)
target_include_directories(betwixt_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(betwixt_library PUBLIC cxx_std_20)
target_link_libraries(betwixt_library PRIVATE betwixt_api)
target_link_options(betwixt_library PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(betwixt_library PROPERTIES
  OUTPUT_NAME betwixt EXPORT_NAME betwixt VERSION 1.1.0 SOVERSION 1)

add_layer(jobs ABOVE measures io)
add_layer(report ABOVE io)
if(BETWIXT_MPI)
  add_layer(mpi ABOVE engine PRIVATE_LIBRARIES MPI::MPI_CXX Boost::mpi)
  layer_sources(cli cli_sources)
  add_executable(betwixt ${cli_sources})
  expose_layer(betwixt PRIVATE cli)
  join_folders(betwixt)
  target_link_libraries(betwixt PRIVATE betwixt_jobs betwixt_report betwixt_mpi
                        Boost::program_options nlohmann_json::nlohmann_json)
else()
  set_target_properties(betwixt_jobs betwixt_report PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

if(BETWIXT_PYTHON)
  include(cmake/Python.cmake)
endif()
if(NOT SKBUILD)
  include(cmake/Install.cmake)
endif()

if(BETWIXT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
