#!/usr/bin/env bash
# Builds and tests the program on what clusters have and Debian 12 has not, taken from conda-forge.
#   tests/other_mpis.sh [mpich|openmpi|all] [PYTEST ARGUMENT]...
# mpich    builds with MPICH, a parallel HDF5, the newest GCC and Highway, and glibc 2.28, and runs
#          every file of end-to-end tests that uses ranks.
# openmpi  runs the job scripts, and the tests of launching, stopping and two hosts, under Open MPI 5.
# BETWIXT_OTHER_MPIS names the folder of the environments and the build (build/other-mpis). They are
# kept for the next run; remove the folder to get newer versions. BETWIXT_BUILD names a finished
# build on Open MPI 4, in place of build/release. CMAKE_BUILD_PARALLEL_LEVEL limits the compilers.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
folder=$(realpath -m "${BETWIXT_OTHER_MPIS:-$root/build/other-mpis}")
[[ -z ${BETWIXT_BUILD:-} ]] || BETWIXT_BUILD=$(realpath "$BETWIXT_BUILD")
[[ -z ${BETWIXT_DATA:-} ]] || BETWIXT_DATA=$(realpath -m "$BETWIXT_DATA")
part=${1:-all}
pytest_arguments=("${@:2}")
cd "$root"

die() {
  echo "$*" >&2
  exit 1
}

[[ $part =~ ^(mpich|openmpi|all)$ ]] || die "usage: $0 [mpich|openmpi|all] [PYTEST ARGUMENT]..."
[[ $(uname -m) == x86_64 ]] || die "These environments are for x86-64."
source cmake/tools.sh
[[ -n $conda ]] || die "This needs micromamba, mamba or conda, and none of them is on the path."
cmake/packages.sh build test
mkdir -p "$folder"

# environment NAME PACKAGE...
environment() {
  conda_environment "$folder/$1" "${@:2}"
}

# show_versions NAME PACKAGE...
show_versions() {
  local package
  for package in "${@:2}"; do basename "$folder/$1/conda-meta/$package"-[0-9]*.json .json; done | xargs
}

# run_tests NAME BUILD ARGUMENT...: with that environment's mpirun. A failure ends nothing yet.
failed=()
run_tests() {
  PATH=$folder/$1/bin:$PATH BETWIXT_BUILD=$2 /usr/bin/python3 -m pytest -q -rsf -p no:cacheprovider \
    "${@:3}" "${pytest_arguments[@]}" || (($? == 5)) || failed+=("$1") # 5: -k left no test
}

build_on_mpich() {
  local prefix=$folder/mpich
  local tools=$prefix/bin/x86_64-conda-linux-gnu
  # The build sees the sources through a link, so that ccache serves another checkout too. That
  # one's files may be older than the objects, as may a new environment's, so the objects go.
  if [[ $(readlink "$folder/source") != "$root" || $prefix/wanted -nt $folder/build/build.ninja ]]; then
    rm -rf "$folder/build"
    ln -sfn "$root" "$folder/source"
  fi
  PATH=$prefix/bin:$PATH cmake -S "$folder/source" -B "$folder/build" -G Ninja -DBETWIXT_WERROR=ON \
    -DCMAKE_C_COMPILER="$tools-gcc" -DCMAKE_CXX_COMPILER="$tools-g++" \
    -DCMAKE_CXX_COMPILER_LAUNCHER="$(type -P ccache || true)" \
    -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_FIND_ROOT_PATH="$prefix;$("$tools-gcc" -print-sysroot)" \
    -DCMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY,PACKAGE}=ONLY \
    -DHDF5_PREFER_PARALLEL=ON >/dev/null
  cmake --build "$folder/build" --target betwixt
}

test_mpich() {
  environment mpich gxx_linux-64 sysroot_linux-64=2.28 mpich libboost-mpi libboost-devel \
    'hdf5=*=mpi_mpich_*' libhwy fmt fast_float libarchive zlib zstd expat xxhash nlohmann_json \
    libutf8proc
  show_versions mpich gxx_linux-64 sysroot_linux-64 mpich libboost-mpi hdf5 libhwy fmt
  build_on_mpich

  local newest files version
  newest=$(nm --dynamic --undefined-only "$folder/build/betwixt" | grep -oP '@GLIBC_2\.\K\d+' |
    sort -n | tail -1)
  ((newest <= 28)) || die "The program needs glibc 2.$newest."
  echo "The program needs glibc 2.$newest."

  mapfile -t files < <(grep -lE 'ranks *=|launcher|mpirun|two_hosts' tests/end_to_end/test_*.py)
  run_tests mpich "$folder/build" "${files[@]}"

  # Which instruction sets are built is up to the headers, so older ones need no build of their own.
  for version in 1.2 1.3; do
    environment "highway-$version" "libhwy=$version"
    CPATH=$folder/highway-$version/include run_tests "highway-$version" "$folder/build" \
      tests/end_to_end/test_portability.py::test_highway_is_asked_for_the_same_four_under_any_march
  done
}

# conda-forge has Boost.MPI only on MPICH. But Open MPI 5 keeps the binary interface of 4, so a copy
# of Debian's program and Debian's Boost.MPI are pointed at its libmpi.
test_openmpi() {
  environment openmpi openmpi=5 patchelf
  show_versions openmpi openmpi
  if [[ -z ${BETWIXT_BUILD:-} ]]; then
    [[ -f build/release/build.ninja ]] || cmake --preset release >/dev/null
    cmake --build --preset release --target betwixt
  fi
  local prefix=$folder/openmpi program=$folder/on-openmpi/betwixt
  install -D "${BETWIXT_BUILD:-build/release}/betwixt" "$program"
  "$prefix/bin/patchelf" --set-rpath "$prefix/lib" "$program"
  [[ $(ldd "$program") == *"libmpi.so.40 => $prefix/"* ]] || die "$program does not load Open MPI 5."
  run_tests openmpi "${program%/*}" tests/end_to_end --ignore tests/end_to_end/test_installation.py \
    -k 'script or launch or signal or stopping or _hosts or full_disk'
  PATH=$prefix/bin:$PATH BETWIXT=$program tests/slurm.sh mpirun || failed+=("openmpi under Slurm")
}

[[ $part == openmpi ]] || test_mpich
[[ $part == mpich ]] || test_openmpi
((${#failed[@]} == 0)) || die "Tests failed on: ${failed[*]}"
echo "All passed."
