# The libraries, from wherever CMake finds them: Debian's packages or a cluster's modules.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(Threads REQUIRED)
find_package(Boost 1.71 REQUIRED COMPONENTS mpi program_options)
find_package(HDF5 1.10 REQUIRED COMPONENTS C)
find_package(hwy REQUIRED)
find_package(fmt REQUIRED)
find_package(FastFloat REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(LibArchive REQUIRED)
find_package(ZLIB REQUIRED)
find_package(EXPAT REQUIRED)
find_package(Iconv REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)
find_library(XXHASH_LIBRARY xxhash REQUIRED)

add_library(betwixt_dependencies INTERFACE)
target_include_directories(betwixt_dependencies SYSTEM INTERFACE
  ${RANDOM123_INCLUDE_DIR} ${XXHASH_INCLUDE_DIR})
target_link_libraries(betwixt_dependencies INTERFACE
  MPI::MPI_CXX Threads::Threads Boost::mpi HDF5::HDF5 hwy::hwy fmt::fmt FastFloat::fast_float
  LibArchive::LibArchive ZLIB::ZLIB EXPAT::EXPAT Iconv::Iconv ${XXHASH_LIBRARY})
