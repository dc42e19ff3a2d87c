#!/usr/bin/env bash
# Tests the scripts in jobs/ on a real one-node Slurm, which it installs and starts in a network
# namespace of its own. It needs root and the release build, and takes a few minutes.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

skip() {
  echo "Slurm test skipped: $1"
  exit 0
}
fail() {
  echo "Slurm test FAILED: $1"
  tail -n 30 slurm-*.out
  exit 1
}

if [[ ${1:-} != --inside ]]; then
  ((EUID == 0)) || skip "it needs root"
  "$root/cmake/packages.sh" test slurm || skip "Slurm cannot be installed"
  unshare --net true || skip "no network namespace can be made"
  exec unshare --net "$root/tests/slurm.sh" --inside
fi

work=$(mktemp -d)
cd "$work"
daemons=()
trap 'scancel --quiet --user root 2>/dev/null; kill "${daemons[@]}" 2>/dev/null; wait; rm -rf "$work"' EXIT

# Slurm's name look-up fails unless there is an address besides loopback.
ip link set lo up
ip link add slurm0 type veth peer name slurm1 || skip "no veth pair can be made"
ip address add 10.77.0.1/24 dev slurm0
ip link set slurm0 up
ip link set slurm1 up

chmod 755 .
mkdir state spool
head -c 1024 /dev/urandom >munge.key
chmod 600 munge.key
echo "CgroupPlugin=cgroup/v1" >cgroup.conf
export SLURM_CONF=$work/slurm.conf
cat >slurm.conf <<CONF
ClusterName=betwixt
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket,cred_expire=5
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
ReturnToService=2
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=test Nodes=ALL Default=YES MaxTime=INFINITE State=UP
CONF
munged --foreground --force --key-file munge.key --socket "$work/munge.socket" --pid-file munge.pid \
  --seed-file munge.seed >munge.log 2>&1 &
daemons+=($!)
sleep 1
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D >slurmd.log 2>&1 &
daemons+=($!)

# Runs a command once a second until it succeeds, for at most the given seconds.
await() {
  local deadline=$((SECONDS + $1))
  until "${@:2}" >/dev/null 2>&1; do
    ((SECONDS < deadline)) || return 1
    sleep 1
  done
}
node_is_idle() { [[ $(sinfo --noheader --format %t) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
agrees() { [[ $("$BETWIXT" compare "$1" "$2" | awk '/^L2 per item/ {print ($NF < 1e-6)}') == 1 ]]; }
await 40 node_is_idle || skip "Slurm did not start: $(tail -qn 1 slurmctld.log slurmd.log)"

export BETWIXT=$root/build/release/betwixt OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader
"$BETWIXT" generate ws --nodes 30000 --degree 6 -o large.h5 --quiet
"$BETWIXT" generate social --nodes 3000 -o network.txt --quiet
"$BETWIXT" betweenness network.txt --quiet >/dev/null

job=$(sbatch --parsable --ntasks=2 "$root/jobs/long.sbatch" betweenness large.h5 --checkpoint-every 1s -o long.h5)
await 60 test -e long.h5.ckpt || fail "the long run wrote no checkpoint"
scancel --batch --signal USR1 "$job"
await 400 queue_is_empty || fail "the long run did not finish"
grep -q "stopped on SIGUSR1" "slurm-$job.out" || fail "the long run did not stop"
grep -q "resuming from" "slurm-$job.out" || fail "the long run did not resume"
"$BETWIXT" betweenness large.h5 -o whole.h5 --quiet >/dev/null
agrees whole.h5 long.h5 || fail "the resumed result differs"
echo "passed: a signalled run requeues itself and finishes"

job=$(sbatch --parsable --ntasks=2 "$root/jobs/long.sbatch" betweenness absent.txt)
await 60 queue_is_empty || fail "a run with bad input was requeued"
scontrol show job "$job" | grep -q "Restarts=0.*ExitCode=2:0" || fail "bad input did not give status 2"
echo "passed: an error is not requeued"

ARRAY_OPTIONS=--ntasks=1 "$root/jobs/shards.sh" 3 merged.h5 betweenness network.txt
await 120 queue_is_empty || fail "the array did not finish"
agrees network.betweenness.h5 merged.h5 || fail "the merged result differs"
echo "passed: an array and its merge"

rm merged.h5 merged.h5.parts/shard-1.h5
ARRAY_OPTIONS="--ntasks=1 --cpus-per-task=2" "$root/jobs/shards.sh" 3 merged.h5 betweenness network.txt
await 120 queue_is_empty || fail "the array did not finish again"
agrees network.betweenness.h5 merged.h5 || fail "the result from the redone shard differs"
"$BETWIXT" info merged.h5.parts/shard-1.h5 | grep -E "threads +2$" >/dev/null || fail "the shard did not use its cores"
echo "passed: a lost shard is redone by the stored plan, on two threads"

sed 's/^kappa = .*/kappa = 2, 6/; s/^alpha = .*/alpha = 0.2, 0.4/' "$root/jobs/kappa-alpha.ini" >study.ini
"$root/jobs/study.sh" study.ini
await 120 queue_is_empty || fail "the study did not finish"
(($("$BETWIXT" study collect study.ini | wc -l) == 5)) || fail "the study lacks tasks"
echo "passed: a study"
