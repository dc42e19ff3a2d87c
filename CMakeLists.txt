cmake_minimum_required(VERSION 3.21)
project(betwixt VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Finds the nodes and links that hold a large network together")

option(BETWIXT_TESTS "Build the tests and the benchmark's peers" OFF)
option(BETWIXT_WERROR "Treat warnings as errors" OFF)
option(BETWIXT_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

include(cmake/Dependencies.cmake)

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
endif()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/src/(cli|api)/")
add_library(betwixt_core STATIC ${core_sources})
target_include_directories(betwixt_core PUBLIC src)
target_compile_definitions(betwixt_core PUBLIC
  BETWIXT_VERSION="${PROJECT_VERSION}"
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
target_link_libraries(betwixt_core PUBLIC betwixt_dependencies)
set_source_files_properties(src/paths/accumulate/passes.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(betwixt ${cli_sources})
target_link_libraries(betwixt PRIVATE betwixt_core Boost::program_options nlohmann_json::nlohmann_json)

add_library(betwixt_library SHARED src/api/v1.cpp)
target_include_directories(betwixt_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(betwixt_library PUBLIC cxx_std_20)
target_link_libraries(betwixt_library PRIVATE betwixt_core)
set_target_properties(betwixt_library PROPERTIES
  OUTPUT_NAME betwixt EXPORT_NAME betwixt VERSION 1.0.0 SOVERSION 1)
include(cmake/Install.cmake)

if(BETWIXT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
