#!/usr/bin/env bash
# Installs what is missing, builds, and runs all the tests.
#   tests/run.sh [release|debug|threads]
# Only `release` has the Python module. `debug` adds ASan and UBSan. `threads` builds without MPI,
# and runs the C++ tests under ThreadSanitizer.
# Tests on real networks are skipped unless BETWIXT_DATA names their folder.
set -euo pipefail

[[ -z ${BETWIXT_DATA:-} ]] || BETWIXT_DATA=$(realpath -m "$BETWIXT_DATA")
cd "$(dirname "${BASH_SOURCE[0]}")/.."
preset=${1:-release}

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
cmake --build --preset "$preset"
ctest --test-dir "build/$preset" --output-on-failure --parallel "$(nproc)"

[[ $preset != threads ]] || exit 0

export BETWIXT_BUILD=build/$preset
pytest=(-m pytest -q -rs -p no:cacheprovider)

# These look at results alone, so they can run side by side. The others also watch signals, clocks
# or memory, and have the machine to themselves.
calm=(tests/end_to_end/test_{analysis,betweenness,estimate,formats,generating,plans,reading}.py
  tests/end_to_end/test_{exports,pages,removals,supply}.py
  tests/end_to_end/test_{pair_tables,released_runs,sampling,spatial,stored,tables,walks,weights}.py)
workers=()
! "$python" -c 'import xdist' 2>/dev/null || workers=(-n "$(($(nproc) < 4 ? $(nproc) : 4))")
"$python" "${pytest[@]}" "${workers[@]}" "${calm[@]}"
"$python" "${pytest[@]}" "${calm[@]/#/--ignore=}" tests/end_to_end

[[ $preset == release ]] || exit 0
"$module_python" "${pytest[@]}" "${workers[@]}" tests/python --ignore tests/python/test_interpreter.py
"$module_python" "${pytest[@]}" tests/python/test_interpreter.py
