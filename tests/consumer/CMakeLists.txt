cmake_minimum_required(VERSION 3.21)
project(consumer CXX)
find_package(betwixt REQUIRED)
add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE betwixt::betwixt)

# A program of the first release, built again, and built against the header of that release.
foreach(name first first_as_built)
  add_executable(${name} first.cpp)
  target_link_libraries(${name} PRIVATE betwixt::betwixt)
endforeach()
target_include_directories(first_as_built BEFORE PRIVATE ../stored/1/include)
