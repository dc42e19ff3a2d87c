#!/usr/bin/env bash
# Tests the scripts in jobs/ on a real Slurm of two nodes, which it installs and starts in a network
# namespace of its own. It needs root and the release build, and takes about eight minutes.
#   tests/slurm.sh [CASE]...
# BETWIXT names another program to test, and JOBS another folder of scripts.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BETWIXT=$(realpath "${BETWIXT:-$root/build/release/betwixt}")
export BETWIXT
jobs=$(realpath "${JOBS:-$root/jobs}")
mapfile -t cases < <(sed -n 's/^case_\([a-z_]*\)().*/\1/p' "$root/tests/slurm.sh")

skip() {
  echo "Slurm test skipped: $1"
  exit 0
}
fail() {
  echo "Slurm test FAILED in ${PWD##*/}: $1"
  tail -n 30 slurm-*.out || true
  squeue --noheader --format '%F %Z' | awk -v here="$PWD" '$2 == here {print $1}' | xargs -r scancel
  exit 1
}

if [[ ${1:-} != --inside ]]; then
  for name in "$@"; do
    [[ " ${cases[*]} " == *" $name "* ]] || { echo "The cases are: ${cases[*]}" >&2 && exit 2; }
  done
  ((EUID == 0)) || skip "it needs root"
  "$root/cmake/packages.sh" test slurm || skip "Slurm cannot be installed"
  unshare --net true || skip "no network namespace can be made"
  exec unshare --net "$root/tests/slurm.sh" --inside "$@"
fi
shift

work=$(mktemp -d)
cd "$work"
daemons=()
clean_up() {
  scancel --quiet --user root 2>/dev/null || true
  # A job that ends after the controller tries to report that for ever, and slurmd waits for it.
  for _ in {1..60}; do
    [[ -n $(squeue --noheader 2>/dev/null) ]] || break
    sleep 1
  done
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$work"
}
trap clean_up EXIT

# Slurm's name look-up fails unless there is an address besides loopback.
ip link set lo up
ip link add slurm0 type veth peer name slurm1 || skip "no veth pair can be made"
ip address add 10.77.0.1/24 dev slurm0
ip link set slurm0 up
ip link set slurm1 up

chmod 755 .
mkdir -p state spool/{spare,"$(hostname -s)"}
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
SlurmdSpoolDir=$work/spool/%n
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
ReturnToService=2
MaxArraySize=3
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
NodeName=spare NodeHostname=spare NodeAddr=127.0.0.1 Port=6900 CPUs=4 RealMemory=4000
PartitionName=test Nodes=$(hostname -s) Default=YES MaxTime=INFINITE State=UP
PartitionName=both Nodes=ALL MaxTime=INFINITE State=UP
CONF
munged --foreground --force --key-file munge.key --socket "$work/munge.socket" --pid-file munge.pid \
  --seed-file munge.seed >munge.log 2>&1 &
daemons+=($!)
sleep 1
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D >slurmd.log 2>&1 &
daemons+=($!)
unshare --uts sh -c 'hostname spare && exec slurmd -D -N spare' >spare.log 2>&1 &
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
agrees() { [[ $("$BETWIXT" compare "$1" "$2" | awk '/^L2 per item/ {print ($NF < 1e-6)}') == 1 ]]; }
await 40 node_is_idle || skip "Slurm did not start: $(tail -qn 1 slurmctld.log slurmd.log)"

export OMPI_MCA_pml=ob1 OMPI_MCA_btl=^tcp,openib,ofi,uct OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
"$BETWIXT" generate social --nodes 3000 -o network.txt --quiet
"$BETWIXT" betweenness network.txt --quiet >/dev/null
network=$work/network.txt
exact=$work/network.betweenness.h5
endless=(kpath "$network" --walks 1000000000000 -o run.h5)

# These are about the one job that a case has submitted last.
submit() { job=$(sbatch --parsable "$@"); }
shows() { scontrol --oneliner show job "$job" | grep -Eq "$1"; }
said() { grep -q -e "$1" "slurm-$job.out"; }
has_ended() { [[ -z $(squeue --noheader --jobs "$job") ]]; }
all_have_ended() { [[ $(squeue --noheader --format %Z)$'\n' != *"$PWD"$'\n'* ]]; }

# A graph that is read from this pipe takes as long as the case likes.
make_slow_graph() { mkfifo slow.txt; }
is_reading() { [[ -e run.h5.lock ]]; }
send_graph() { timeout 60 cp "$network" slow.txt || fail "the graph was not read"; }

# Sets `walks` to a command that takes one rank about so many seconds here.
walks_for() {
  local trial=10000000 count
  srun --quiet --ntasks=1 --mpi=pmix "$BETWIXT" kpath "$network" --walks "$trial" -o trial.h5 --quiet >/dev/null
  count=$("$BETWIXT" info trial.h5 --json |
    awk -v wanted=$((trial * $1)) '/"seconds_compute"/ {printf "%.0f", wanted / $2}')
  walks=(kpath "$network" --walks "$count")
}

case_nowhere() { # a job that is still reading at its limit is requeued once, and then says why not
  make_slow_graph
  submit --ntasks=1 --time=1 "$jobs/long.sbatch" betweenness slow.txt -o run.h5
  await 300 has_ended || fail "the job goes on"
  shows "Restarts=1 " || fail "the job was not requeued once"
  said "time limit came.*is not requeued" || fail "the job did not say why it ends"
  [[ $(echo *) == "slow.txt slurm-$job.out" ]] || fail "the job left files: $(echo *)"
}

case_overrun() { # a shard that meets its limit is requeued, and the merge waits for it
  make_slow_graph
  job=$(ARRAY_OPTIONS="--ntasks=1 --time=1" "$jobs/shards.sh" 1 run.h5 kpath slow.txt | awk '{print $3}')
  await 200 shows "JobState=RUNNING.*Restarts=1" || fail "the shard was not requeued"
  send_graph
  await 60 all_have_ended || fail "the shard did not finish"
  [[ -e run.h5 ]] || fail "there was no merge"
}

case_signal() { # a signalled run requeues itself and finishes
  walks_for 30
  submit --ntasks=2 "$jobs/long.sbatch" "${walks[@]}" --checkpoint-every 1s -o run.h5
  await 60 test -e run.h5.ckpt || fail "the run wrote no checkpoint"
  scancel --batch --signal USR1 "$job"
  await 400 has_ended || fail "the run did not finish"
  said "stopped on SIGUSR1" || fail "the run did not stop"
  said "resuming from" || fail "the run did not resume"
  "$BETWIXT" "${walks[@]}" -o whole.h5 --quiet >/dev/null
  agrees whole.h5 run.h5 || fail "the resumed result differs"
}

case_mpirun() { # the signal and the status pass through mpirun too
  LAUNCHER="mpirun --bind-to none" submit --ntasks=2 "$jobs/long.sbatch" "${endless[@]}" --checkpoint-every 1s
  await 60 test -e run.h5.ckpt || fail "the run wrote no checkpoint"
  scancel --batch --signal USR1 "$job"
  await 90 said "resuming from" || fail "the run did not resume"
  said "stopped on SIGUSR1" || fail "the run did not stop"
  scancel "$job"
  "$BETWIXT" info run.h5.ckpt | grep -E " ranks +2$" >/dev/null || fail "the run has other ranks"
}

case_silent() { # a job with a silent rank saves, requeues, and finishes on another node
  walks_for 20
  for launcher in "srun --mpi=pmix" "mpirun --bind-to none"; do
    rm -f run.h5
    LAUNCHER=$launcher submit --partition=both --nodes=1 --ntasks=2 "$jobs/long.sbatch" "${walks[@]}" --rank-timeout 3s -o run.h5
    await 60 said "% done" || fail "the run did not start"
    node=$(squeue --noheader --jobs "$job" --format %N)
    for pid in $(pgrep -f "^$BETWIXT kpath $network"); do
      ! grep -qz '^PMIX_RANK=1$' "/proc/$pid/environ" || kill -STOP "$pid"
    done
    await 90 said "keeps away from $node" || fail "the job did not exclude its node"
    said "rank 1 on $node has been silent.*is saved" || fail "the run did not save"
    await 200 said "resuming from" || fail "the run did not resume"
    shows "ExcNodeList=$node " || fail "the node is not excluded"
    ! shows " NodeList=$node " || fail "the job runs on the same node"
    await 200 has_ended || fail "the run did not finish"
    [[ -e whole.h5 ]] || "$BETWIXT" "${walks[@]}" -o whole.h5 --quiet >/dev/null
    agrees whole.h5 run.h5 || fail "the resumed result differs"
    [[ ! -e slurm-$job.silent ]] || fail "the job left a file"
  done
}

case_cpus() { # srun is told of the cores of a task, and mpirun's daemons are not held to them
  BETWIXT=$(type -P printenv) submit --ntasks=1 --cpus-per-task=2 "$jobs/long.sbatch"
  await 60 has_ended || fail "the job did not end"
  said ^SRUN_CPUS_PER_TASK=2 || fail "srun was not told"
  BETWIXT=$(type -P printenv) LAUNCHER="mpirun --bind-to none" submit --ntasks=1 --cpus-per-task=2 "$jobs/long.sbatch"
  await 60 has_ended || fail "the job did not end"
  said ^SLURM_CPUS_PER_TASK=2 || fail "mpirun did not start the task"
  ! said ^SRUN_CPUS_PER_TASK || fail "mpirun's srun was told"
}

case_early_signal() { # a signal before the launcher has started requeues, but not for ever
  sed 's/^# module load.*/touch loading; while [[ -e loading ]]; do sleep 0.1; done/' "$jobs/long.sbatch" >site.sbatch
  submit --ntasks=1 site.sbatch betweenness "$network" -o run.h5
  for start in first second; do
    await 60 test -e loading || fail "there was no $start start"
    scancel --batch --signal USR1 "$job"
    sleep 1
    rm loading
  done
  await 30 has_ended || fail "the job was requeued again"
  shows "Restarts=1.*ExitCode=1:0" || fail "the job did not fail"
  said "is not requeued" || fail "the job did not say why it ends"
}

case_error() { # an error is not requeued
  submit --ntasks=2 "$jobs/long.sbatch" betweenness absent.txt
  await 60 has_ended || fail "a run with bad input was requeued"
  shows "Restarts=0.*ExitCode=2:0" || fail "bad input did not give status 2"
}

case_cancel() { # scancel saves the work and does not requeue
  submit --ntasks=2 "$jobs/long.sbatch" "${endless[@]}" --checkpoint-every 1s
  await 60 test -e run.h5.ckpt || fail "the run wrote no checkpoint"
  scancel "$job"
  await 60 has_ended || fail "the job was requeued"
  shows "JobState=CANCELLED.*Restarts=0" || fail "the job was requeued"
  said "stopped on" || fail "the run did not save"
}

case_force() { # --force outlasts a requeue before the first checkpoint, and then spares the work
  "$BETWIXT" closeness "$network" -o run.h5 --quiet >/dev/null
  make_slow_graph
  submit --ntasks=1 "$jobs/long.sbatch" kpath slow.txt --walks 1000000000000 --force --checkpoint-every 1s -o run.h5
  await 60 is_reading || fail "the run did not start"
  scontrol requeue "$job"
  await 60 shows "JobState=RUNNING.*Restarts=1" || fail "the job did not start again"
  send_graph
  await 60 test -e run.h5.ckpt || fail "the run was not forced"
  scancel --batch --signal USR1 "$job"
  await 60 shows "JobState=RUNNING.*Restarts=2" || fail "the job was not requeued"
  send_graph
  await 30 said "resuming from" || fail "the checkpoint was discarded"
  scancel "$job"
}

case_chain() { # a run that is longer than the time limit stops before it, and finishes
  walks_for 100
  submit --ntasks=1 --time=1 "$jobs/long.sbatch" "${walks[@]}" -o run.h5
  await 400 has_ended || fail "the chain did not end"
  shows "JobState=COMPLETED.*Restarts=[1-4] " || fail "the chain did not finish in a few starts"
  said "resuming from" || fail "the run did not resume"
  ! said "DUE TO TIME LIMIT" || fail "the run did not stop in time"
}

case_wrong_mpi() { # tasks that MPI cannot join do not compute, and need not for other commands
  local status=0
  srun --ntasks=2 --mpi=none "$BETWIXT" closeness "$network" 2>slurm-none.out || status=$?
  ((status == 2)) || fail "--mpi=none gave status $status"
  grep -q "2 tasks.*--mpi=pmix" slurm-none.out || fail "--mpi=none got no advice"
  # Open MPI ends the process itself where it knows that it cannot use Slurm's PMI.
  ! srun --ntasks=2 --mpi=cray_shasta "$BETWIXT" closeness "$network" 2>slurm-cray.out || fail "another PMI was accepted"
  [[ ! -e network.closeness.h5 ]] || fail "a task computed alone"
  for mpi in none pmi2 pmix; do
    [[ $(srun --ntasks=2 --mpi=$mpi "$BETWIXT" --version) == "$("$BETWIXT" --version)" ]] ||
      fail "--version failed under --mpi=$mpi"
  done
}

case_terminal() { # what is typed under srun --pty runs alone, and what is launched there has its ranks
  local run="$BETWIXT closeness $network -o" pty="srun --ntasks=2 --mpi=pmix --pty"
  printf '%s\n' "$BETWIXT --version" "$run typed.1.h5" "said=\$($run captured.1.h5)" \
    "srun --overlap --mpi=pmix $run srun.2.h5 </dev/null" "mpirun -n 2 $run mpirun.2.h5 </dev/null" exit >typed
  timeout 60 script -qec "$pty bash --norc" /dev/null <typed >slurm-shell.out || fail "the shell hung or failed"
  timeout 60 script -qec "$pty bash -c '$run wrapped.2.h5; true'" /dev/null </dev/null >slurm-wrapper.out ||
    fail "the wrapper hung or failed"
  for name in typed.1 captured.1 srun.2 mpirun.2 wrapped.2; do
    "$BETWIXT" info $name.h5 | grep -E "ranks +${name#*.}$" >/dev/null || fail "$name.h5 has other ranks"
  done
}

case_shards() { # more shards than an array holds follow one plan and merge, and a lost one is redone
  ARRAY_OPTIONS=--ntasks=1 "$jobs/shards.sh" 7 run.h5 betweenness "$network" >/dev/null || fail "the shards were refused"
  await 120 all_have_ended || fail "the arrays did not finish"
  agrees "$exact" run.h5 || fail "the merged result differs"
  "$BETWIXT" info run.h5.parts/shard-4.h5 | grep -e "--plan run.h5.parts/plan.h5" >/dev/null ||
    fail "a shard prepared the graph itself"

  rm run.h5 run.h5.parts/shard-4.h5
  ARRAY_OPTIONS="--ntasks=1 --cpus-per-task=2" "$jobs/shards.sh" 7 run.h5 betweenness "$network" >again
  ! grep -q prepare again || fail "the graph was prepared again"
  await 120 all_have_ended || fail "the arrays did not finish again"
  agrees "$exact" run.h5 || fail "the result from the redone shard differs"
  "$BETWIXT" info run.h5.parts/shard-4.h5 | grep -E "threads +2$" >/dev/null || fail "the shard did not use its cores"
}

case_begun_shard() { # a shard that has begun lends the others its plan, and goes on itself
  mkdir run.h5.parts
  ! "$BETWIXT" betweenness "$network" --shard 1/2 -o run.h5.parts/shard-1.h5 --walltime 0.001s 2>/dev/null ||
    fail "the shard did not stop"
  ARRAY_OPTIONS=--ntasks=1 "$jobs/shards.sh" 2 run.h5 betweenness "$network" >/dev/null
  await 60 all_have_ended || fail "the array did not finish"
  agrees "$exact" run.h5 || fail "the merged result differs"
}

case_failed_plan() { # a graph that cannot be prepared leaves no job waiting
  ARRAY_OPTIONS=--ntasks=1 "$jobs/shards.sh" 4 run.h5 betweenness absent.txt >/dev/null || fail "the shards were refused"
  await 60 all_have_ended || fail "jobs are left in the queue"
  (($(cat slurm-*.out | grep -c "betwixt: error") == 1)) || fail "the shards ran"
}

all_end_two_at_a_time() {
  (($(squeue --noheader --name betwixt-study --states running | wc -l) <= 2)) || touch crowded
  all_have_ended
}

case_study() { # a study with more tasks than an array holds keeps to AT_ONCE
  ln -s "$network" "$exact" .
  sed 's/^kappa = .*/kappa = 2, 6/; s/^alpha = .*/alpha = 0.1..0.4 step 0.1/' "$jobs/kappa-alpha.ini" >study.ini
  AT_ONCE=2 "$jobs/study.sh" study.ini >/dev/null || fail "the study was refused"
  await 120 all_end_two_at_a_time || fail "the study did not finish"
  [[ ! -e crowded ]] || fail "too many tasks ran at once"
  (($("$BETWIXT" study collect study.ini | wc -l) == 9)) || fail "the study lacks tasks"
}

# Each case has a folder and a shell of its own.
run_case() (
  mkdir "$1"
  cd "$1"
  "case_$1"
  touch passed
  echo "passed: $(sed -n "s/^case_$1() { # //p" "$root/tests/slurm.sh")"
)
(($# > 0)) || set -- "${cases[@]}"
running=()
for name in "$@"; do
  run_case "$name" &
  running+=($!)
  # These only wait, so the others go on beside them.
  [[ $name == nowhere || $name == overrun ]] || wait $! || true
done
wait "${running[@]}" || true
for name in "$@"; do [[ -e $name/passed ]]; done
