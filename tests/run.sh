#!/usr/bin/env bash
# Installs what is missing, builds, and runs all the tests.
#   tests/run.sh [release|quick|debug|threads]
# Only `release` has the Python module, and it runs the C++ tests both without and with assertions.
# `quick` is a part of it: the C++ tests with assertions, and some end-to-end tests of the measures.
# `debug` adds ASan and UBSan. `threads` builds without MPI, and runs the C++ tests under
# ThreadSanitizer.
# Tests on real networks are skipped unless BETWIXT_DATA names their folder.
# BETWIXT_MEANWHILE names a program for `release` to run after the build, on cores that the tests
# leave idle. It has to succeed too.
set -euo pipefail

[[ -z ${BETWIXT_DATA:-} ]] || BETWIXT_DATA=$(realpath -m "$BETWIXT_DATA")
cd "$(dirname "${BASH_SOURCE[0]}")/.."
mode=${1:-release}
preset=${mode/#quick/release}

source cmake/tools.sh
use_tools "$preset" build test

# Debian's Python packages belong to its own interpreter, which may not be first on the path.
python=/usr/bin/python3
[[ -x $python && $tools == system ]] || python=$(type -P python3)
# Debian's NetworkX has no backends, so the module gets a Python from conda-forge where it can.
module_python=$python
module=(-DBETWIXT_PYTHON=OFF)
if [[ $preset == release ]]; then
  if [[ -n $conda && ${BETWIXT_TOOLS:-} != system ]]; then
    mapfile -t packages < <(conda_packages Python)
    if [[ $tools == system ]] && conda_environment "$root/build/conda-python" "${packages[@]}"; then
      module_python=$root/build/conda-python/bin/python
    fi
    conda_environment "$root/build/older-networkx" --no-deps networkx=3.6 ||
      echo "conda-forge is out of reach, so tests of the NetworkX backend may be skipped." >&2
  fi
  module=(-DBETWIXT_PYTHON=ON -DPython_EXECUTABLE="$module_python")
fi

cmake --preset "$preset" -DBETWIXT_TESTS=ON -DBETWIXT_WERROR=ON "${module[@]}" >/dev/null

export BETWIXT_BUILD=build/$preset
cores=$(nproc)
ctest=(ctest --output-on-failure --no-tests=error --parallel "$cores" --test-dir)
pytest=(-m pytest -q -rsfE -p no:cacheprovider)
workers=()
! "$python" -c 'import xdist' 2>/dev/null || workers=(-n "$((cores < 4 ? cores : 4))")

if [[ $mode == quick ]]; then
  cmake --build --preset release --parallel "$cores" --target betwixt asserted_tests
  "${ctest[@]}" build/release/asserted
  # Each measure against a reference, without the real networks and the longest series of launches.
  BETWIXT_DATA='' "$python" "${pytest[@]}" "${workers[@]}" -k 'not give_one_result' \
    tests/end_to_end/test_{betweenness,range_limited,sampling,stored,walks,weights}.py \
    tests/end_to_end/test_estimate.py::test_every_node_as_a_pivot_gives_the_exact_scores \
    tests/end_to_end/test_removals.py::test_both_equal_a_plain_loop_over_igraph
  exit
fi

cmake --build --preset "$preset" --parallel "$cores"

# start_meanwhile: starts what only needs processor time, at a priority that delays no test.
start_meanwhile() {
  local idly=(chrt --idle 0)
  "${idly[@]}" true 2>/dev/null || idly=(nice -n 19)
  # Job control gives it a process group, by which all of it can be ended.
  set -m
  {
    "${idly[@]}" cmake --build --preset release --parallel "$cores" --target asserted_tests
    [[ -z ${BETWIXT_MEANWHILE:-} ]] || "${idly[@]}" "$BETWIXT_MEANWHILE"
  } </dev/null &>build/release/meanwhile.log &
  meanwhile=$!
  set +m
  trap 'kill -- "-$meanwhile" 2>/dev/null || true' EXIT
}

# finish_meanwhile: waits for that, and shows what it said.
finish_meanwhile() {
  local status=0
  wait "$meanwhile" || status=$?
  trap - EXIT
  cat build/release/meanwhile.log
  return "$status"
}

[[ $preset != release ]] || start_meanwhile
"${ctest[@]}" "build/$preset"
[[ $preset != threads ]] || exit 0

"$python" "${pytest[@]}" -m alone tests/end_to_end
"$python" "${pytest[@]}" "${workers[@]}" -m 'not alone' tests/end_to_end
[[ $preset == release ]] || exit 0

"$module_python" "${pytest[@]}" -m alone tests/python
"$module_python" "${pytest[@]}" "${workers[@]}" -m 'not alone' tests/python
finish_meanwhile
"${ctest[@]}" build/release/asserted
