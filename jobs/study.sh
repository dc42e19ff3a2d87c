#!/usr/bin/env bash
# Submits a study as a job array of long.sbatch, with one element for each task.
#   jobs/study.sh jobs/kappa-alpha.ini
# Afterwards: betwixt study collect FILE -o study.csv
#
# ---- Site settings; those of long.sbatch apply too ----
ARRAY_OPTIONS=${ARRAY_OPTIONS:---ntasks=1 --time=02:00:00}
AT_ONCE=${AT_ONCE:-50}
export BETWIXT=${BETWIXT:-betwixt}
# ---- End of the site settings ----
set -euo pipefail

if (($# != 1)); then
  echo "usage: $0 STUDY_FILE" >&2
  exit 2
fi
range=$("$BETWIXT" study plan "$1" | sed -n 's/^[0-9,]* tasks\?: sbatch --array=//p')
read -r -a options <<<"$ARRAY_OPTIONS"
sbatch --job-name=betwixt-study --array="$range%$AT_ONCE" "${options[@]}" \
  "$(dirname "${BASH_SOURCE[0]}")/long.sbatch" study run "$1"
