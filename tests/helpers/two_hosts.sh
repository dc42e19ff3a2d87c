#!/usr/bin/env bash
# Runs a command under mpirun on two test hosts, joined only by TCP. Each host is a network namespace
# with its own name. RANKS_ON_HOSTS has their ranks ("2 2"). Exits with 77 where namespaces cannot be made.
set -euo pipefail
self=$(realpath "${BASH_SOURCE[0]}")

case $1 in
  10.77.0.2) # mpirun's stand-in for rsh: HOST COMMAND...
    shift
    exec nsenter --target "$SECOND_HOST" --net --uts sh -c "$*"
    ;;
  --inside)
    shift
    hostname first
    unshare --net --uts sh -c 'hostname second && exec sleep 300' &
    export SECOND_HOST=$!
    trap 'kill "$SECOND_HOST"' EXIT
    second=(nsenter --target "$SECOND_HOST" --net --uts)
    until [[ $("${second[@]}" hostname) == second ]]; do sleep 0.02; done
    ip link add wire0 type veth peer name wire1 netns "$SECOND_HOST" || exit 77
    ip address add 10.77.0.1/24 dev wire0
    ip link set wire0 up
    ip link set lo up
    "${second[@]}" sh -c 'ip address add 10.77.0.2/24 dev wire1 && ip link set wire1 up && ip link set lo up'
    read -r here there <<<"${RANKS_ON_HOSTS:-2 2}"
    if [[ $(mpirun --version) == *"Open MPI"* ]]; then
      flags=(--mca plm_rsh_agent "$self" --mca btl "self,tcp" --mca mpi_yield_when_idle 1 --mca rtc ^hwloc)
    else
      # MPICH's UCX looks for the wire in /sys, which must be mounted anew to show this host's.
      # It passes over a wire whose state is not yet up, and that can take a second.
      until [[ $(ip link show wire0) == *"state UP"* &&
        $("${second[@]}" ip link show wire1) == *"state UP"* ]]; do sleep 0.02; done
      unshare --mount mount -t sysfs sysfs /sys || exit 77
      flags=(-launcher rsh -launcher-exec "$self" -localhost 10.77.0.1 -genv UCX_TLS "self,tcp"
        unshare --mount sh -c 'mount -t sysfs sysfs /sys && exec "$@"' sh)
    fi
    mpirun --host "10.77.0.1:$here,10.77.0.2:$there" -n $((here + there)) --bind-to none \
      "${flags[@]}" "$@"
    ;;
  *)
    unshare --net --uts true 2>/dev/null || exit 77
    exec unshare --net --uts "$self" --inside "$@"
    ;;
esac
