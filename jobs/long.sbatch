#!/usr/bin/env bash
# One long run. It saves its work before the time limit and requeues itself until it is done.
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
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
# module load openmpi hdf5
BETWIXT=${BETWIXT:-betwixt}
LAUNCHER=${LAUNCHER:-srun --mpi=pmix}
# ---- End of the site settings ----
set -uo pipefail
# Each rank runs a thread on each of its cores, which srun of Slurm 22.05 and 23.02 must be told of.
[[ -z ${SLURM_CPUS_PER_TASK:-} ]] || export SRUN_CPUS_PER_TASK=$SLURM_CPUS_PER_TASK

words=()
for word in "$@"; do
  # --force is for the first start only: after a requeue it would discard the checkpoint.
  [[ $word == --force && ${SLURM_RESTART_COUNT:-0} -gt 0 ]] || words+=("$word")
done
if [[ -n ${SHARDS:-} ]]; then
  words+=(--shard "$SLURM_ARRAY_TASK_ID/$SHARDS" -o "$PARTS/shard-$SLURM_ARRAY_TASK_ID.h5")
fi

# Slurm signals only this shell, which passes the warning on. SIGTERM means scancel: no requeue.
cancelled=0
launcher=
trap '[[ -z $launcher ]] || kill -USR1 "$launcher"' USR1
trap 'cancelled=1' TERM
$LAUNCHER "$BETWIXT" "${words[@]}" &
launcher=$!
# A signal ends a wait early; the last wait has the launcher's own status.
while kill -0 "$launcher" 2>/dev/null; do wait "$launcher"; done
wait "$launcher"
status=$?

if ((status == 75 && !cancelled)); then
  echo "The work is saved; requeueing job $SLURM_JOB_ID." >&2
  if [[ -n ${SLURM_ARRAY_JOB_ID:-} ]]; then
    scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
  else
    scontrol requeue "$SLURM_JOB_ID"
  fi
fi
exit "$status"
