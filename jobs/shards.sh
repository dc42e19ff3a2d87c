#!/usr/bin/env bash
# Submits one computation as a job array of long.sbatch, and a merge that waits for it.
#   jobs/shards.sh SHARDS RESULT COMMAND GRAPH [OPTION]...
#   jobs/shards.sh 16 result.h5 betweenness network.h5 --edges
# Run it again after a failure: finished shards are skipped, and the others resume.
#
# ---- Site settings; those of long.sbatch and merge.sbatch apply too ----
ARRAY_OPTIONS=${ARRAY_OPTIONS:---ntasks=8 --time=04:00:00}
MERGE_OPTIONS=${MERGE_OPTIONS:-}
# ---- End of the site settings ----
set -euo pipefail

if (($# < 4)) || [[ ! $1 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 SHARDS RESULT COMMAND GRAPH [OPTION]..." >&2
  exit 2
fi
jobs=$(dirname "${BASH_SOURCE[0]}")
export SHARDS=$1 PARTS=$2.parts
result=$2
shift 2
mkdir -p "$PARTS"
# The shards that are still to do follow the plan of those that have begun, whichever version made it.
if [[ " $* " != *" --plan"* && " $* " != *" --force "* ]]; then
  for begun in "$PARTS"/shard-0.h5 "$PARTS"/shard-*.h5.ckpt.plan "$PARTS"/shard-*.h5; do
    [[ -e $begun ]] || continue
    # A checkpoint's plan goes when its shard finishes, so the others get a link or a copy.
    rm -f "$PARTS/plan.h5"
    ln "$begun" "$PARTS/plan.h5" 2>/dev/null || cp "$begun" "$PARTS/plan.h5"
    set -- "$@" --plan "$PARTS/plan.h5"
    break
  done
fi

read -r -a options <<<"$ARRAY_OPTIONS"
array=$(sbatch --parsable --export=ALL --array="0-$((SHARDS - 1))" "${options[@]}" "$jobs/long.sbatch" "$@")
read -r -a options <<<"$MERGE_OPTIONS"
merge=$(sbatch --parsable --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes "${options[@]}" \
  "$jobs/merge.sbatch" "$result" "$PARTS")
echo "Submitted array ${array%%;*} of $SHARDS shards, and merge ${merge%%;*}."
