#!/usr/bin/env bash
# Submits a study as a job array of long.sbatch, with one element for each task, or as several arrays
# if it has more tasks than the cluster allows in one.
#   jobs/study.sh jobs/kappa-alpha.ini
# Afterwards: betwixt study collect FILE -o study.csv
#
# ---- Site settings; those of long.sbatch apply too ----
ARRAY_OPTIONS=${ARRAY_OPTIONS:---ntasks=1 --time=02:00:00}
AT_ONCE=${AT_ONCE:-50}
export BETWIXT=${BETWIXT:-betwixt}
# ---- End of the site settings ----
set -euo pipefail
# shellcheck source=jobs/arrays.sh
source "$(dirname "${BASH_SOURCE[0]}")/arrays.sh"

if (($# != 1)); then
  echo "usage: $0 STUDY_FILE" >&2
  exit 2
fi
last=$("$BETWIXT" study plan "$1" | sed -n 's/^[0-9,]* tasks\?: sbatch --array=0-//p')
ARRAY_OPTIONS="--job-name=betwixt-study $ARRAY_OPTIONS"
submit_arrays $((last + 1)) "$AT_ONCE" "" study run "$1"
printf 'Submitted batch job %s\n' "${arrays[@]}"
