#!/bin/sh
# Makes a world as a Slurm job array, one shard for each task:
#
#   sbatch --array=0-31 scripts/tiles.sbatch 32 alpine -o /shared/world --tiles 64x64
#
# The first argument is the number of shards, and the rest go to `terrain tiles`.
# To run a task again, submit the same line with only its number in --array.
# Each task takes a whole node, and uses all its processors. To share nodes, replace
# --exclusive below with --cpus-per-task=N; with neither, a task gets one processor.
# Set TERRAIN if the program is not on the PATH.
#
#SBATCH --job-name=terrain
#SBATCH --requeue
#SBATCH --nodes=1
#SBATCH --exclusive
set -eu
shards=$1
shift
exec "${TERRAIN:-terrain}" tiles "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards"
