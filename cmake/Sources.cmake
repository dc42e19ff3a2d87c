# The small libraries, for a system that lacks them: where their sources are, and how they are built.

# source(NAME VERSION URL SHA256 [CMAKE option...] | [PLAIN option...]). PLAIN is for one whose own
# build is not CMake's, or does more than is wanted; plain_library/ has those options.
macro(source name version url sha256)
  list(APPEND betwixt_sources ${name})
  set(source_${name}_folder ${name}-${version})
  set(source_${name}_url ${url})
  set(source_${name}_sha256 ${sha256})
  set(source_${name}_build ${ARGN})
endmacro()

source(highway 1.3.0 https://github.com/google/highway/archive/refs/tags/1.3.0.tar.gz
  07b3c1ba2c1096878a85a31a5b9b3757427af963b1141ca904db2f9f4afe0bc2
  CMAKE HWY_ENABLE_CONTRIB=OFF HWY_ENABLE_EXAMPLES=OFF HWY_ENABLE_TESTS=OFF)
# Of its contributions only these headers are used, and the rest take minutes to compile.
set(source_highway_more_headers hwy/contrib/math)
source(fmt 11.1.1 https://github.com/fmtlib/fmt/archive/refs/tags/11.1.1.tar.gz
  482eed9efbc98388dbaee5cb5f368be5eca4893456bb358c18b7ff71f835ae43
  CMAKE FMT_DOC=OFF FMT_TEST=OFF)
source(fast_float 8.1.0 https://github.com/fastfloat/fast_float/archive/v8.1.0.tar.gz
  4bfabb5979716995090ce68dce83f88f99629bc17ae280eae79311c5340143e1
  CMAKE)
source(json 3.11.3 https://github.com/nlohmann/json/archive/v3.11.3.tar.gz
  0d8ef5af7f9794e3263480193c491549b2ba6cc74bb018906202ada498a79406
  CMAKE JSON_BuildTests=OFF)
source(zlib 1.3.2 https://github.com/madler/zlib/releases/download/v1.3.2/zlib-1.3.2.tar.gz
  bb329a0a2cd0274d05519d61c667c062e06990d72e125ee2dfa8de64f0119d16
  PLAIN NAME=z SOURCES=*.c HEADERS=zlib.h,zconf.h DEFINITIONS=HAVE_UNISTD_H)
source(expat 2.8.5 https://github.com/libexpat/libexpat/releases/download/R_2_8_5/expat-2.8.5.tar.xz
  1e727b8933ec51a77a9a9d9afcf8e688bce45d907c13e36ab7393fe36e703182
  CMAKE EXPAT_BUILD_DOCS=OFF EXPAT_BUILD_EXAMPLES=OFF EXPAT_BUILD_TESTS=OFF EXPAT_BUILD_TOOLS=OFF)
source(xxhash 0.8.3 https://github.com/Cyan4973/xxHash/archive/v0.8.3.tar.gz
  aae608dfe8213dfd05d909a57718ef82f30722c392344583d3f39050c7f29a80
  PLAIN NAME=xxhash SOURCES=xxhash.c HEADERS=xxhash.h)
source(zstd 1.5.7 https://github.com/facebook/zstd/archive/v1.5.7.tar.gz
  37d7284556b20954e56e1ca85b80226768902e2edabd3b649e9e72c0c9012ee3
  PLAIN NAME=zstd SOURCES=lib/common/*.c,lib/compress/*.c,lib/decompress/*.c
        HEADERS=lib/zstd.h,lib/zstd_errors.h DEFINITIONS=ZSTD_DISABLE_ASM)
source(utf8proc 2.8.0 https://github.com/JuliaStrings/utf8proc/archive/v2.8.0.tar.gz
  a0a60a79fe6f6d54e7d411facbfcc867a6e198608f2cd992490e46f04b1bcecc
  PLAIN NAME=utf8proc SOURCES=utf8proc.c HEADERS=utf8proc.h)
source(xlsxwriter 1.1.4 https://github.com/jmcnamara/libxlsxwriter/archive/RELEASE_1.1.4.tar.gz
  b379eb35fdd9c653ebe72485b9c992f612c7ea66f732784457997d6e782f619b CMAKE)
source(bzip2 1.0.8 https://sourceware.org/pub/bzip2/bzip2-1.0.8.tar.gz
  ab5a03176ee106d3f0fa90e381da478ddae405918153cca248e682cd0c4a2269
  PLAIN NAME=bz2 HEADERS=bzlib.h
        SOURCES=blocksort.c,bzlib.c,compress.c,crctable.c,decompress.c,huffman.c,randtable.c)
source(xz 5.8.3 https://github.com/tukaani-project/xz/releases/download/v5.8.3/xz-5.8.3.tar.xz
  fff1ffcf2b0da84d308a14de513a1aa23d4e9aa3464d17e64b9714bfdd0bbfb6
  CMAKE XZ_DOC=OFF XZ_NLS=OFF XZ_TOOL_LZMADEC=OFF XZ_TOOL_LZMAINFO=OFF XZ_TOOL_SCRIPTS=OFF
        XZ_TOOL_XZ=OFF XZ_TOOL_XZDEC=OFF)
source(libarchive 3.7.4
  https://github.com/libarchive/libarchive/releases/download/v3.7.4/libarchive-3.7.4.tar.xz
  f887755c434a736a609cbd28d87ddbfbe9d6a3bb5b703c22c02f6af80a802735
  CMAKE ENABLE_ACL=OFF ENABLE_CAT=OFF ENABLE_CPIO=OFF ENABLE_EXPAT=OFF ENABLE_LIBB2=OFF
        ENABLE_LIBXML2=OFF ENABLE_LZ4=OFF ENABLE_OPENSSL=OFF ENABLE_PCRE2POSIX=OFF
        ENABLE_PCREPOSIX=OFF ENABLE_TAR=OFF ENABLE_TEST=OFF ENABLE_UNZIP=OFF ENABLE_WERROR=OFF
        ENABLE_XATTR=OFF CMAKE_DISABLE_FIND_PACKAGE_OpenSSL=ON)

# Sets `result` to the checked archive of a library in `folder`. It is downloaded there if `may_download`.
function(obtain_archive name folder may_download result)
  set(url ${source_${name}_url})
  string(REGEX MATCH "\\.tar\\.[a-z]+$" ending ${url})
  set(archive ${folder}/${source_${name}_folder}${ending})
  set(${result} ${archive} PARENT_SCOPE)
  set(advice "On a host with a network, `cmake -P cmake/Sources.cmake FOLDER` downloads all the "
             "sources. Copy that folder here, and name it in BETWIXT_SOURCES.")
  set(checked ${archive})
  if(NOT EXISTS ${archive})
    if(NOT may_download)
      message(FATAL_ERROR "${name} is not installed, and ${archive} (from ${url}) is not there. "
                          ${advice})
    endif()
    message(STATUS "Downloading ${url}")
    set(checked ${archive}.part)
    file(DOWNLOAD ${url} ${checked} STATUS status TLS_VERIFY ON INACTIVITY_TIMEOUT 60)
    list(POP_FRONT status code)
    if(NOT code EQUAL 0)
      file(REMOVE ${checked})
      message(FATAL_ERROR "${name} could not be downloaded from ${url}: ${status}. " ${advice})
    endif()
  endif()
  file(SHA256 ${checked} found)
  if(NOT found STREQUAL source_${name}_sha256)
    message(FATAL_ERROR "${checked} is not the pinned release: its SHA-256 is ${found}, and not "
                        "${source_${name}_sha256}.")
  endif()
  if(NOT checked STREQUAL archive)
    file(RENAME ${checked} ${archive})
  endif()
endfunction()

if(CMAKE_SCRIPT_MODE_FILE STREQUAL CMAKE_CURRENT_LIST_FILE)
  if(NOT CMAKE_ARGC EQUAL 4)
    message(FATAL_ERROR "usage: cmake -P cmake/Sources.cmake FOLDER")
  endif()
  get_filename_component(folder ${CMAKE_ARGV3} ABSOLUTE)
  foreach(name ${betwixt_sources})
    obtain_archive(${name} ${folder} TRUE archive)
  endforeach()
endif()
