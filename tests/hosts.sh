#!/usr/bin/env bash
# Runs betwixt on three test hosts, which it kills, freezes, cuts off and slows. The hosts are
# namespaces on this machine, with MPI over TCP between them and nowhere else. They end with the
# tests, however those end. It needs root and the release build.
#   tests/hosts.sh                       short, faults, and 20 random faults
#   tests/hosts.sh short                 the part that tests/run.sh has too; it needs no root
#   tests/hosts.sh faults                each fault in each layout
#   tests/hosts.sh random COUNT [SEED]   random faults, each followed by a resumption
#   tests/hosts.sh slow                  measures what a slow host costs
#   tests/hosts.sh traffic               counts bytes on the bridge, beside the manual's model
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

source cmake/tools.sh
use_tools release test
python=/usr/bin/python3
[[ -x $python && $tools == system ]] || python=$(type -P python3)
pytest=("$python" -m pytest -q -rsfE -p no:cacheprovider)

if [[ ${1:-} != short ]] &&
  ! PYTHONPATH=tests/helpers "$python" -c 'import hosts; exit(not hosts.can_make_hosts())'; then
  echo "No test hosts can be made here, since that needs root. tests/hosts.sh short does without." >&2
  exit 77
fi

case ${1:-all} in
  all) "${pytest[@]}" tests/end_to_end/test_hosts.py tests/hosts && "$python" tests/hosts/random_faults.py 20 ;;
  short) "${pytest[@]}" tests/end_to_end/test_hosts.py "${@:2}" ;;
  faults) "${pytest[@]}" tests/hosts "${@:2}" ;;
  random) "$python" tests/hosts/random_faults.py "${2:-200}" "${@:3}" ;;
  slow | traffic) "$python" tests/bench/on_hosts.py "$@" ;;
  *) echo "The parts are short, faults, random, slow and traffic." >&2 && exit 2 ;;
esac
