#!/usr/bin/env bash
# Merges the parts of a sharded run. jobs/shards.sh submits it.
#   sbatch jobs/merge.sbatch RESULT PARTS_FOLDER
#
# ---- Site settings; options given to sbatch override the #SBATCH lines ----
#SBATCH --job-name=betwixt-merge
#SBATCH --ntasks=1
#SBATCH --time=01:00:00
##SBATCH --partition=compute
##SBATCH --account=myproject
# module load openmpi hdf5
BETWIXT=${BETWIXT:-betwixt}
LAUNCHER=${LAUNCHER:-srun --mpi=pmix}
# ---- End of the site settings ----
set -euo pipefail

$LAUNCHER "$BETWIXT" merge "$2"/shard-*.h5 -o "$1"
