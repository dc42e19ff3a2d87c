find_package(GTest REQUIRED)
include(GoogleTest)

# The tests spend their time in the library, and compile much sooner without optimising. They keep
# the assertions of the headers in every build.
function(add_test_objects name)
  add_library(${name} OBJECT ${ARGN})
  target_include_directories(${name} PRIVATE .)
  target_compile_definitions(${name} PRIVATE BETWIXT_TESTS="${CMAKE_CURRENT_SOURCE_DIR}")
  target_compile_options(${name} PRIVATE -O0 -UNDEBUG)
  target_link_libraries(${name} PUBLIC GTest::gtest_main)
endfunction()

# The naive reference does need it, and under a sanitizer would take minutes.
add_library(test_helpers STATIC helpers/all_pairs.cpp helpers/forced.cpp helpers/graphs.cpp
  helpers/naive_weights.cpp)
set_source_files_properties(helpers/all_pairs.cpp helpers/naive_weights.cpp
  PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=all")
target_compile_options(test_helpers PRIVATE -O1)
target_include_directories(test_helpers PUBLIC .)
target_link_libraries(test_helpers PUBLIC betwixt_core GTest::gtest)

file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS *_test.cpp)
file(GLOB_RECURSE measure_sources CONFIGURE_DEPENDS measures/*_test.cpp paths/*_test.cpp)
file(GLOB library_sources CONFIGURE_DEPENDS api/*_test.cpp)
list(REMOVE_ITEM unit_sources ${library_sources})
add_test_objects(unit_objects ${unit_sources})
join_sources(unit_objects rest ${unit_sources})
join_sources(unit_objects measures ${measure_sources})
target_link_libraries(unit_objects PUBLIC test_helpers betwixt_jobs betwixt_report)
add_executable(unit_tests)
target_link_libraries(unit_tests PRIVATE unit_objects)
gtest_discover_tests(unit_tests DISCOVERY_TIMEOUT 60)

# These see only the installed headers and the shared library.
add_test_objects(library_objects ${library_sources})
join_folders(library_objects)
target_include_directories(library_objects PRIVATE ${PROJECT_SOURCE_DIR}/include)
add_executable(library_tests)
target_link_libraries(library_tests PRIVATE library_objects betwixt_library)
gtest_discover_tests(library_tests DISCOVERY_TIMEOUT 60)

include(${PROJECT_SOURCE_DIR}/cmake/Asserted.cmake)

if(NOT BETWIXT_MPI)
  return()
endif()

add_library(mpi_spy MODULE helpers/mpi_spy.cpp)
target_link_libraries(mpi_spy PRIVATE MPI::MPI_CXX nlohmann_json::nlohmann_json)
target_compile_options(mpi_spy PRIVATE -O0)

# These are built by projects of their own. Here they are only held to the warnings and the linter.
add_library(outside_sources OBJECT consumer/first.cpp consumer/main.cpp fuzz/fuzz_reader.cpp
  fuzz/fuzz_sheet.cpp)
target_include_directories(outside_sources PRIVATE .)
target_compile_options(outside_sources PRIVATE -O0)
target_link_libraries(outside_sources PRIVATE betwixt_io betwixt_library)

# The programs that the benchmark measures beside betwixt. They are for Debian 12's igraph, whose C
# interface later releases have changed.
find_package(PkgConfig REQUIRED)
pkg_check_modules(igraph QUIET IMPORTED_TARGET igraph)
if(NOT igraph_VERSION MATCHES "^0\\.10")
  return()
endif()
foreach(name peer_igraph peer_walks memory_bandwidth sweep_bandwidth)
  add_executable(${name} bench/${name}.cpp)
  target_link_libraries(${name} PRIVATE betwixt_core betwixt_io)
endforeach()
target_link_libraries(peer_igraph PRIVATE PkgConfig::igraph)
add_executable(small_calls bench/small_calls.cpp)
target_link_libraries(small_calls PRIVATE betwixt_library PkgConfig::igraph)
# No test runs these, so a benchmark builds them when it needs them.
set_target_properties(peer_igraph memory_bandwidth sweep_bandwidth small_calls
  PROPERTIES EXCLUDE_FROM_ALL ON)
