#!/bin/bash
# Runs several studies side by side, each as one task of a job array. Submitted again, it goes on with those that are unfinished.
#
#   sbatch --array=1-3 array.sh FIRST.toml SECOND.toml THIRD.toml
#
#SBATCH --job-name=thermostat
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --time=4:00:00

task=${SLURM_ARRAY_TASK_ID:?Submit this with --array=1-N, for N study files.}
if ((task < 1 || task > $#)); then
  echo "Task $task has no study file. Submit this with --array=1-$#." >&2
  exit 2
fi

# Every thread of the runtime would reserve a large stack limit, which a limit on virtual memory may not allow.
ulimit -S -s 8192 2>/dev/null

# A store is written from one machine at a time, so each study gets its own.
study=${!task}
exec thermostat run "$study" --data "stores/$(basename "$study" .toml)" \
  --time-limit "$(squeue --noheader --jobs "${SLURM_ARRAY_JOB_ID}_$task" --format %L)"
