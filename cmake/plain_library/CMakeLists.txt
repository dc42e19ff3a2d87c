# Builds the C sources in FOLDER as the static library NAME. SOURCES (patterns), HEADERS (to install)
# and DEFINITIONS are lists with commas.
cmake_minimum_required(VERSION 3.21)
project(plain_library C)

foreach(list SOURCES HEADERS DEFINITIONS)
  string(REPLACE "," ";" ${list} "${${list}}")
endforeach()
foreach(list SOURCES HEADERS)
  list(TRANSFORM ${list} PREPEND ${FOLDER}/)
endforeach()

file(GLOB files ${SOURCES})
add_library(${NAME} STATIC ${files})
set_target_properties(${NAME} PROPERTIES C_STANDARD 99)
target_compile_definitions(${NAME} PRIVATE ${DEFINITIONS})
target_compile_options(${NAME} PRIVATE -w -fno-strict-aliasing)
install(TARGETS ${NAME} DESTINATION lib)
install(FILES ${HEADERS} DESTINATION include)
