#!/usr/bin/env bash
# One long run. It saves its work before the time limit and requeues itself until it is done.
# If a host falls silent, it requeues itself too, and keeps away from that host.
#   sbatch jobs/long.sbatch betweenness network.h5 --edges -o result.h5
#
# ---- Site settings; options given to sbatch override the #SBATCH lines ----
#SBATCH --job-name=betwixt
#SBATCH --ntasks=32
##SBATCH --cpus-per-task=4
#SBATCH --time=24:00:00
##SBATCH --partition=compute
##SBATCH --account=myproject
##SBATCH --mem-per-cpu=2G
#SBATCH --requeue
#SBATCH --open-mode=append
warned=0 && trap 'warned=1' USR1 # before anything that takes time, since the signal would end this shell
# module load openmpi hdf5
BETWIXT=${BETWIXT:-betwixt}
LAUNCHER=${LAUNCHER:-srun --mpi=pmix}
# ---- End of the site settings ----
set -uo pipefail
# Each rank runs a thread on each of its cores, which srun of Slurm 22.05 and 23.02 must be told of.
# mpirun starts its daemons by srun too, and they need all the cores of their hosts.
if [[ -n ${SLURM_CPUS_PER_TASK:-} && " $LAUNCHER " == *[/\ ]srun\ * ]]; then
  export SRUN_CPUS_PER_TASK=$SLURM_CPUS_PER_TASK
fi

# An array's indices are limited, so a later array of the same work is told where it begins.
task=${SLURM_ARRAY_TASK_ID:-}
if [[ ${1:-} == --first-task=* ]]; then
  task=$((task + ${1#*=}))
  shift
  [[ $1 != study ]] || set -- "$@" --task "$task"
fi
[[ -z ${SHARDS:-} ]] || set -- "$@" --shard "$task/$SHARDS" -o "$PARTS/shard-$task.h5"

job=$SLURM_JOB_ID
[[ -z ${SLURM_ARRAY_JOB_ID:-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
ask_slurm() { SLURM_TIME_FORMAT=%s squeue --noheader --states=all --jobs="$job" --format="$1"; }

# betwixt stops by itself before this time. Older Slurms do not set it, and a requeue may not renew it.
if end=$(ask_slurm %e) && [[ -n $end ]]; then
  unset SLURM_JOB_END_TIME
  [[ ! $end =~ ^[0-9]+$ ]] || export SLURM_JOB_END_TIME=$end
fi

# This file tells the next start that this one ended before betwixt could save. betwixt itself gives
# up when it saves twice and has got no further.
unsaved_mark=slurm-$job.unsaved
unsaved_before=0
[[ ! -e $unsaved_mark ]] || unsaved_before=1
rm -f "$unsaved_mark"

requeued=0
requeue() {
  ((!requeued)) || return 0
  echo "$1; requeueing job $job." >&2
  scontrol requeue "$job" && requeued=1
}
requeue_unsaved() { ((!unsaved_before)) && touch "$unsaved_mark" && requeue "$1"; }

# betwixt's last message names the hosts that fell silent, if any did.
silent_hosts=$(mktemp)
trap 'rm -f "$silent_hosts"' EXIT
pass_on_messages() {
  trap '' TERM USR1
  while IFS= read -r line || [[ -n $line ]]; do
    printf '%s\n' "$line" >&2
    [[ $line != *"betwixt: hosts to avoid: "* || -s $silent_hosts ]] || echo "${line##* }" >"$silent_hosts"
  done
}

# Adds those hosts to the nodes that the job excludes. Slurm allows that only once it is requeued.
avoid_silent_hosts() {
  [[ $(<"$silent_hosts") != "(unknown)" ]] || return 0
  local nodes excluded
  nodes=$(sinfo --noheader --Node --format='%N %n' | awk -v hosts=",$(sed 's/\.[^,]*//g' "$silent_hosts")," '
    {host = $2; sub(/\..*/, "", host)}
    index(hosts, "," host ",") || index(hosts, "," $1 ",") {print $1}' | sort -u | paste -sd,)
  excluded=$(ask_slurm %x)
  [[ $excluded != "(null)" ]] || excluded=
  if [[ -n $nodes ]] && scontrol update JobId="$job" ExcNodeList="${excluded:+$excluded,}$nodes"; then
    echo "Job $job now keeps away from $nodes." >&2
  else
    echo "Slurm did not let job $job keep away from $(<"$silent_hosts")." >&2
  fi
}

# SIGTERM comes from the time limit and from scancel alike, and may reach the ranks first.
terminated=0
timed_out=0
cancelled=0
learn_fate() {
  ((!timed_out && !cancelled)) || return 0
  case $(ask_slurm '%T %r') in
    *' TimeLimit') timed_out=1 ;;
    RUNNING* | '') cancelled=$terminated ;;
    *) cancelled=1 ;;
  esac
}
trap 'terminated=1' TERM

killed_by_warning=$((128 + $(kill -l USR1)))
status=$killed_by_warning
if ((!warned)); then
  $LAUNCHER "$BETWIXT" "$@" 2> >(pass_on_messages) &
  launcher=$!
  # A launcher or a rank that is still starting would die of SIGUSR1, or lose it.
  started_by=$((SECONDS + 5))
  passed_on=0
  give_up_at=
  while kill -0 "$launcher" 2>/dev/null; do
    if ((warned && !passed_on && SECONDS >= started_by)); then
      kill -USR1 "$launcher" && passed_on=1
    fi
    if ((terminated && !timed_out && !cancelled)); then
      learn_fate
      # At once, since Slurm kills this shell too if the ranks are slow to end.
      ((!timed_out)) || requeue_unsaved "The time limit has come"
    fi
    # A launcher may wait for a silent host for ever.
    [[ ! -s $silent_hosts ]] || ((SECONDS < ${give_up_at:=$((SECONDS + 10))})) || kill -KILL "$launcher"
    sleep 1 &
    wait $! # unlike a plain sleep, it ends on a signal
  done
  wait "$launcher"
  status=$?
fi

learn_fate
# Hosts may go silent in every start, if the cause is not theirs. This file counts such starts.
silent_starts=slurm-$job.silent
[[ -s $silent_hosts ]] || rm -f "$silent_starts"
if [[ -s $silent_hosts ]] && ((!cancelled)); then
  cat "$silent_hosts" >>"$silent_starts"
  if (($(wc -l <"$silent_starts") >= 5)); then
    echo "Hosts fell silent in five starts in a row, so job $job is not requeued." >&2
    rm -f "$silent_starts"
    exit 1
  fi
  # The launcher's status is then often that of a killed process.
  status=75
  trap '' TERM # which the requeue sends to all processes of this script
  requeue "A host fell silent" && avoid_silent_hosts
elif ((status == 0 || status == 75)); then
  rm -f "$unsaved_mark"
  ((status == 0 || cancelled)) || requeue "The work is saved"
elif ((!cancelled && !requeued && (timed_out || (warned && status == killed_by_warning)))); then
  cause="SIGUSR1 came"
  ((!timed_out)) || cause="The time limit came"
  if ((unsaved_before)); then
    echo "$cause before betwixt could save anything, and the last start saved nothing either, so job $job" \
      "is not requeued. Give it more time, or shorten the reading with betwixt import." >&2
    exit 1
  fi
  requeue_unsaved "$cause before betwixt could save anything" && exit 75
fi
exit "$status"
