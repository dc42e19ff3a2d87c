# The C++ tests once more, with assertions on, for an optimised build. Only the layers that have
# assertions are compiled again, lightly optimised and for this processor's instruction set alone.
# As objects they come before the optimised libraries, which then supply only the other layers.
#   cmake --build BUILD --target asserted_tests && ctest --test-dir BUILD/asserted
add_executable(asserted_tests EXCLUDE_FROM_ALL)
foreach(layer support graph engine paths walks measures analysis api)
  layer_sources(${layer} sources)
  target_sources(asserted_tests PRIVATE ${sources})
endforeach()
join_folders(asserted_tests)
# Speed does not count here, so the many small folders of the methods are joined too.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/paths/*.cpp)
list(FILTER sources EXCLUDE REGEX /src/paths/brandes/)
join_sources(asserted_tests paths ${sources})

expose_layer(asserted_tests PRIVATE api)
target_compile_options(asserted_tests PRIVATE -O1 -UNDEBUG -Wno-error -march=native
                       -UHWY_COMPILE_ALL_ATTAINABLE -DHWY_COMPILE_ONLY_STATIC)
target_link_libraries(asserted_tests PRIVATE unit_objects library_objects)

# They are listed in a folder of their own, since a plain ctest would fail while they are not built.
# ctest does the listing, which could time out in a build at idle priority.
get_directory_property(other_lists TEST_INCLUDE_FILES)
gtest_discover_tests(asserted_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
get_directory_property(lists TEST_INCLUDE_FILES)
list(GET lists -1 own_list)
file(WRITE ${PROJECT_BINARY_DIR}/asserted/CTestTestfile.cmake "include(\"${own_list}\")
# It needs two instruction sets.
set_tests_properties(Library.ServesSeveralThreadsAtOnceEachWithItsOwnContext PROPERTIES DISABLED ON)
")
set_directory_properties(PROPERTIES TEST_INCLUDE_FILES "${other_lists}")
