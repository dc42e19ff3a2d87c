# A project of its own, since it needs Clang and only the readers. run.sh builds it.
cmake_minimum_required(VERSION 3.21)
project(betwixt_fuzz LANGUAGES C CXX)
set(CMAKE_CXX_STANDARD 20)
set(root ${PROJECT_SOURCE_DIR}/../..)
include(${root}/cmake/Dependencies.cmake)

add_compile_options(-g1 -O1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
file(GLOB_RECURSE sources ${root}/src/support/*.cpp ${root}/src/graph/*.cpp
     ${root}/src/analysis/*.cpp ${root}/src/io/*.cpp ${root}/src/engine/result.cpp)
list(FILTER sources EXCLUDE REGEX "/io/export/")
add_library(readers OBJECT fuzz_reader.cpp ${sources})
target_include_directories(readers PUBLIC ${root}/src ${root}/include)
target_compile_definitions(readers PUBLIC BETWIXT_VERSION="fuzz" _GLIBCXX_ASSERTIONS)
target_link_libraries(readers PUBLIC ${betwixt_file_libraries}
  Threads::Threads fmt::fmt FastFloat::fast_float betwixt_xxhash)

foreach(parser auto edgelist konect mtx metis pajek dimacs gml graphml gexf json dl tntp
        matrix two-mode adjlist sif labels scores weights trips coordinates)
  add_executable(fuzz_${parser})
  target_link_libraries(fuzz_${parser} PRIVATE readers)
  target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer,address,undefined)
endforeach()

# From an archive, the linker takes only what is needed, and so not the other entry point.
add_library(reader_archive STATIC)
target_link_libraries(reader_archive PUBLIC readers)
add_executable(fuzz_sheet fuzz_sheet.cpp)
target_include_directories(fuzz_sheet PRIVATE ${root}/tests)
target_link_libraries(fuzz_sheet PRIVATE reader_archive)
target_link_options(fuzz_sheet PRIVATE -fsanitize=fuzzer,address,undefined)
