#!/bin/sh
# Runs one shard in each task of a job array. Every node must see the program and the same folders.
# usage: sbatch --array=1-N slurm-array.sh render|sheet|video ARGUMENT...
#SBATCH --job-name=emberbake
#SBATCH --cpus-per-task=2
set -eu

# llvmpipe would otherwise start a thread for each of the node's processors.
export LP_NUM_THREADS="${SLURM_CPUS_PER_TASK:-1}"
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
exec emberbake "$@" --shard "$shard/$SLURM_ARRAY_TASK_COUNT" --jobs "$LP_NUM_THREADS" --skip-existing
