# The libraries, from wherever CMake finds them: Debian's packages, conda-forge or a cluster's
# modules. The small ones that it does not find are built from their sources.
if(BETWIXT_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  if(POLICY CMP0167)
    cmake_policy(SET CMP0167 NEW) # by the package that Boost itself installs
  endif()
  find_package(MPI REQUIRED COMPONENTS CXX)
  find_package(Boost 1.71 REQUIRED COMPONENTS mpi program_options)
endif()
find_package(Threads REQUIRED)
find_package(HDF5 1.10 COMPONENTS C)
if(NOT HDF5_FOUND)
  message(FATAL_ERROR "HDF5 1.10 or later was not found. Load the site's module, install "
    "libhdf5-dev, or use environment.yml; docs/installing.md has the steps.")
endif()
# Where GNU libiconv lies among the other libraries, its iconv.h hides the C library's.
find_library(GNU_ICONV_LIBRARY iconv)
if(GNU_ICONV_LIBRARY)
  set(Iconv_IS_BUILT_IN FALSE)
endif()
find_package(Iconv REQUIRED)

include(${CMAKE_CURRENT_LIST_DIR}/Supply.cmake)
find_or_supply(highway hwy 1.0)
find_or_supply(fmt fmt 8.1)
find_or_supply(fast_float FastFloat)
find_or_supply(json nlohmann_json 3.8)
find_or_supply(zlib ZLIB)
find_or_supply(expat EXPAT)
find_or_supply_plain(xxhash XXHASH)
find_or_supply_plain(zstd ZSTD)
find_or_supply_plain(utf8proc UTF8PROC)
find_or_supply_plain(xlsxwriter XLSXWRITER)
# A static library does not bring its own.
target_link_libraries(betwixt_xlsxwriter INTERFACE ZLIB::ZLIB)
find_package(LibArchive QUIET)
if(NOT LibArchive_FOUND OR EXISTS ${supplied_prefix}/lib/libarchive.a)
  find_or_supply(bzip2 BZip2)
  find_or_supply(xz LibLZMA)
  find_or_supply(libarchive LibArchive)
  # A static library does not bring its own.
  target_link_libraries(LibArchive::LibArchive
    INTERFACE BZip2::BZip2 LibLZMA::LibLZMA ZLIB::ZLIB betwixt_zstd Iconv::Iconv)
endif()

# Newer releases leave fmt::format out of fmt/core.h unless they are asked for it.
if(fmt_VERSION VERSION_GREATER_EQUAL 12)
  add_compile_definitions(FMT_DEPRECATED_HEAVY_CORE)
endif()

set(betwixt_file_libraries
  HDF5::HDF5 LibArchive::LibArchive ZLIB::ZLIB betwixt_zstd EXPAT::EXPAT Iconv::Iconv
  nlohmann_json::nlohmann_json betwixt_utf8proc betwixt_xlsxwriter)
# A site's parallel HDF5 includes mpi.h, though only its serial calls are used. Its header is
# asked as well, since FindHDF5 of an older CMake takes a parallel HDF5 2 for a serial one.
include(CheckSymbolExists)
set(CMAKE_REQUIRED_INCLUDES ${HDF5_INCLUDE_DIRS})
check_symbol_exists(H5_HAVE_PARALLEL H5pubconf.h BETWIXT_PARALLEL_HDF5)
unset(CMAKE_REQUIRED_INCLUDES)
if(HDF5_IS_PARALLEL OR BETWIXT_PARALLEL_HDF5)
  find_package(MPI REQUIRED COMPONENTS C)
  list(APPEND betwixt_file_libraries MPI::MPI_C)
  add_compile_definitions(OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endif()
