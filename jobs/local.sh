#!/usr/bin/env bash
# Builds betwixt and runs it on all the cores of this machine.
#   jobs/local.sh                         betweenness of a generated network
#   jobs/local.sh GRAPH [OPTION]...       betweenness of your network
#   jobs/local.sh COMMAND [ARGUMENT]...   any other command
# With BETWIXT_RANKS set, it runs on so many MPI ranks in place of threads.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
if [[ -f $root/CMakePresets.json ]]; then
  # shellcheck source=cmake/tools.sh
  source "$root/cmake/tools.sh"
  use_tools release build
  betwixt=$root/build/release/betwixt
  [[ -x $betwixt ]] || echo "Building betwixt; this takes a few minutes the first time." >&2
  if ! log=$(cd "$root" && { [[ -f build/release/build.ninja ]] || cmake --preset release; } 2>&1 &&
    cmake --build --preset release --target betwixt 2>&1 </dev/null); then
    echo "$log" >&2
    exit 1
  fi
else
  betwixt=$root/../../bin/betwixt # installed, in share/betwixt/jobs
fi

if (($# == 0)); then
  [[ -e example.txt ]] || "$betwixt" generate social --nodes 20000 --degree 10 -o example.txt
  set -- example.txt --edges
fi
if [[ $1 == - ]] || { [[ $1 == *[./]* || -e $1 ]] && ! "$betwixt" help "$1" >/dev/null 2>&1; }; then
  set -- betweenness "$@"
fi

[[ -n ${BETWIXT_RANKS:-} ]] || exec "$betwixt" "$@"
# The commands that compute are those that can spread a graph over ranks.
[[ $1 == study || $("$betwixt" help "$1" 2>&1) == *" --layout "* ]] || exec "$betwixt" "$@"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
flags=(--bind-to none)
case $(mpirun --version 2>&1) in
  *"Open MPI) "[1-4].*) flags+=(--oversubscribe --quiet) ;;
  *"Open MPI) "*) flags+=(--oversubscribe) ;; # it has no --quiet, and MPICH has neither
esac
exec mpirun "${flags[@]}" -n "$BETWIXT_RANKS" "$betwixt" "$@"
