find_package(GTest REQUIRED)
include(GoogleTest)

# The tests spend their time in the library, and compile much sooner without optimising.
function(add_tests name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE .)
  target_compile_definitions(${name} PRIVATE BETWIXT_TESTS="${CMAKE_CURRENT_SOURCE_DIR}")
  target_compile_options(${name} PRIVATE -O0)
  join_folders(${name})
  target_link_libraries(${name} PRIVATE GTest::gtest_main)
  gtest_discover_tests(${name} DISCOVERY_TIMEOUT 60)
endfunction()

# The naive reference does need it, and under a sanitizer would take minutes.
add_library(test_helpers STATIC helpers/all_pairs.cpp helpers/forced.cpp helpers/graphs.cpp
  helpers/naive_weights.cpp)
set_source_files_properties(helpers/all_pairs.cpp helpers/naive_weights.cpp
  PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=all")
target_include_directories(test_helpers PUBLIC .)
target_link_libraries(test_helpers PUBLIC betwixt_core GTest::gtest)

file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS *_test.cpp)
file(GLOB library_sources CONFIGURE_DEPENDS api/*_test.cpp)
list(REMOVE_ITEM unit_sources ${library_sources})
add_tests(unit_tests ${unit_sources})
target_link_libraries(unit_tests PRIVATE test_helpers betwixt_jobs betwixt_report)
# These see only the installed headers and the shared library.
add_tests(library_tests ${library_sources})
target_link_libraries(library_tests PRIVATE betwixt_library)

if(NOT BETWIXT_MPI)
  return()
endif()

add_library(mpi_spy MODULE helpers/mpi_spy.cpp)
target_link_libraries(mpi_spy PRIVATE MPI::MPI_CXX nlohmann_json::nlohmann_json)

# These are built by projects of their own. Here they are only held to the warnings and the linter.
add_library(outside_sources OBJECT consumer/first.cpp consumer/main.cpp fuzz/fuzz_reader.cpp
  fuzz/fuzz_sheet.cpp)
target_include_directories(outside_sources PRIVATE .)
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
