find_package(GTest REQUIRED)

file(GLOB unit_sources CONFIGURE_DEPENDS */*_test.cpp helpers/*.cpp)
add_executable(unit_tests ${unit_sources})
target_include_directories(unit_tests PRIVATE .)
target_link_libraries(unit_tests PRIVATE betwixt_core GTest::gmock GTest::gtest_main)
# The tests spend their time in the library and compile much sooner like this.
target_compile_options(unit_tests PRIVATE -O1)

include(GoogleTest)
gtest_discover_tests(unit_tests DISCOVERY_TIMEOUT 60)

# These are built by projects of their own. Here they are only held to the warnings and the linter.
add_library(outside_sources OBJECT consumer/main.cpp fuzz/fuzz_reader.cpp)
target_link_libraries(outside_sources PRIVATE betwixt_core betwixt_library)

# The programs that the benchmark measures beside betwixt.
find_package(PkgConfig REQUIRED)
pkg_check_modules(igraph REQUIRED IMPORTED_TARGET igraph)
add_executable(peer_igraph bench/peer_igraph.cpp)
target_link_libraries(peer_igraph PRIVATE betwixt_core PkgConfig::igraph)
foreach(name peer_walks memory_bandwidth sweep_bandwidth)
  add_executable(${name} bench/${name}.cpp)
  target_link_libraries(${name} PRIVATE betwixt_core)
endforeach()
