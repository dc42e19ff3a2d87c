#!/usr/bin/env bash
# Fuzzes every parser under ASan and UBSan, with a core for each. Findings land in build/fuzz.
#   tests/fuzz/run.sh [SECONDS]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
cmake/packages.sh build fuzz
cmake -S tests/fuzz -B build/fuzz -G Ninja -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ >/dev/null
cmake --build build/fuzz

cd build/fuzz
# A small memory limit keeps declared sizes, and so each run, small.
export SLURM_MEM_PER_NODE=16
fuzz() {
  local target=$2 status=0
  mkdir -p "corpus/$target" logs
  # zstd may reserve a window of 2 GiB, and touches only what it fills.
  "./$target" -max_total_time="$1" -max_len=2048 -timeout=30 -rss_limit_mb=1500 \
    -malloc_limit_mb=2100 \
    -artifact_prefix="logs/$target-" "corpus/$target" ../../tests/fixtures ../../tests/fuzz/seeds \
    >"logs/$target.log" 2>&1 || status=1
  echo "$target: $(grep -m 1 -E '^Done|SUMMARY' "logs/$target.log")"
  return "$status"
}
export -f fuzz
printf '%s\n' fuzz_* | xargs -P "$(nproc)" -n 1 bash -c 'fuzz "$@"' fuzz "${1:-300}"
