# shellcheck shell=bash
# Submits long.sbatch as job arrays that the cluster accepts. shards.sh and study.sh read this file.

# Prints the most tasks that an array may have.
largest_array() {
  local config size=1001 # Slurm's default
  config=$(scontrol show config 2>/dev/null) || true
  [[ ! $config =~ MaxArraySize\ *=\ *([0-9]+) ]] || size=${BASH_REMATCH[1]}
  if [[ $config =~ max_array_tasks=([0-9]+) ]] && ((BASH_REMATCH[1] < size)); then
    size=${BASH_REMATCH[1]}
  fi
  echo "$size"
}

# submit_arrays TASKS AT_ONCE AFTER [ARGUMENT]...
# Submits tasks 0 to TASKS-1 with the options of sbatch in ARRAY_OPTIONS, and lists the jobs in
# `arrays` and their sizes in `array_sizes`. At most AT_ONCE run at a time, unless that is 0. AFTER is
# a job that must succeed first, or empty.
submit_arrays() {
  local tasks=$1 at_once=$2 after=$3 size side_by_side first range options needs offset job
  shift 3
  size=$(largest_array)
  if ((size == 0)); then
    echo "This cluster allows no job arrays: its MaxArraySize is 0." >&2
    return 2
  fi
  # Slurm limits each array on its own, so one that would exceed AT_ONCE waits for an earlier one.
  side_by_side=$((at_once == 0 || at_once >= tasks ? tasks : at_once < size ? 1 : at_once / size))
  arrays=() array_sizes=()
  for ((first = 0; first < tasks; first += size)); do
    array_sizes+=($((tasks - first < size ? tasks - first : size)))
    range=0-$((array_sizes[-1] - 1))
    ((at_once == 0)) || range+=%$at_once
    read -r -a options <<<"--array=$range $ARRAY_OPTIONS"
    needs=${after:+afterok:$after}
    ((${#arrays[@]} < side_by_side)) || needs+=${needs:+,}afterany:${arrays[-side_by_side]}
    [[ -z $needs ]] || options+=(--dependency="$needs" --kill-on-invalid-dep=yes)
    offset=
    ((first == 0)) || offset=--first-task=$first
    job=$(sbatch --parsable "${options[@]}" "$(dirname "${BASH_SOURCE[0]}")/long.sbatch" ${offset:+"$offset"} "$@")
    arrays+=("${job%%;*}")
  done
}

# Prints the dependency of a job that needs all tasks of those arrays to succeed. Slurm counts a whole
# array as failed once a task has met its time limit, even if it is requeued and succeeds. So the tasks
# are named one by one, as far as an argument holds them.
after_all_tasks() {
  local index each=afterok
  for index in "${!arrays[@]}"; do
    each+=$(seq --format=":${arrays[index]}_%.0f" --separator= 0 $((array_sizes[index] - 1)))
  done
  ((${#each} < 60000)) || each=afterok$(printf ':%s' "${arrays[@]}")
  echo "$each"
}
