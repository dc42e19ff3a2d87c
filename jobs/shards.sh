#!/usr/bin/env bash
# Submits one computation as a job that prepares the graph, job arrays of long.sbatch that wait for
# it, and a merge that waits for them.
#   jobs/shards.sh SHARDS RESULT COMMAND GRAPH [OPTION]...
#   jobs/shards.sh 16 result.h5 betweenness network.h5 --edges
# Run it again after a failure: finished shards are skipped, and the others resume.
#
# ---- Site settings; those of long.sbatch and merge.sbatch apply too ----
ARRAY_OPTIONS=${ARRAY_OPTIONS:---ntasks=8 --time=04:00:00}
PLAN_OPTIONS=${PLAN_OPTIONS:-$ARRAY_OPTIONS}
MERGE_OPTIONS=${MERGE_OPTIONS:-}
# ---- End of the site settings ----
set -euo pipefail

if (($# < 4)) || [[ ! $1 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 SHARDS RESULT COMMAND GRAPH [OPTION]..." >&2
  exit 2
fi
jobs=$(dirname "${BASH_SOURCE[0]}")
# shellcheck source=jobs/arrays.sh
source "$jobs/arrays.sh"
shards=$1 result=$2
shift 2
export PARTS=$result.parts
plan=$PARTS/plan.h5
mkdir -p "$PARTS"

# The shards that are still to do follow the plan of those that have begun, whichever version made it.
adopt_plan() {
  local begun
  for begun in "$PARTS"/shard-0.h5 "$PARTS"/shard-*.h5.ckpt.plan "$PARTS"/shard-*.h5; do
    [[ -e $begun ]] || continue
    # The parts after the first only name their plan.
    [[ ${begun##*/} != shard-[1-9]*.h5 || ! -e $plan ]] || return 0
    # A checkpoint's plan goes when its shard finishes, so the others get a copy.
    rm -f "$plan"
    { [[ $begun != *.plan ]] && ln "$begun" "$plan" 2>/dev/null; } || cp "$begun" "$plan" || exit
    return 0
  done
  return 1
}

planning=
if [[ " $* " != *" --plan"* ]]; then
  if [[ " $* " != *" --force "* ]] && adopt_plan; then
    set -- "$@" --plan "$plan"
  elif [[ $1 != kpath && $1 != edge-kpath ]]; then # walks have nothing to prepare
    rm -f "$plan"
    read -r -a options <<<"$PLAN_OPTIONS"
    planning=$(SHARDS='' sbatch --parsable --export=ALL --job-name=betwixt-plan "${options[@]}" \
      "$jobs/long.sbatch" "$@" --plan-only -o "$plan")
    planning=${planning%%;*}
    echo "Submitted job $planning to prepare the graph."
    set -- "$@" --plan "$plan"
  fi
fi

ARRAY_OPTIONS="--export=ALL $ARRAY_OPTIONS"
SHARDS=$shards submit_arrays "$shards" 0 "$planning" "$@"
read -r -a options <<<"$MERGE_OPTIONS"
merge=$(sbatch --parsable --dependency="$(after_all_tasks)" --kill-on-invalid-dep=yes \
  "${options[@]}" "$jobs/merge.sbatch" "$result" "$PARTS")
echo "Submitted array ${arrays[*]} of $shards shards, and merge ${merge%%;*}."
