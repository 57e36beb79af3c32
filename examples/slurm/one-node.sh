#!/bin/bash
# Runs a study on one node, and puts itself back into the queue until the sweep is done.
#
#   sbatch one-node.sh STUDY.toml
#
#SBATCH --job-name=thermostat
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --time=4:00:00
#SBATCH --requeue
#SBATCH --open-mode=append

study=${1:?Name the study file.}
store=stores/$(basename "$study" .toml)

# After scancel, wait for the checkpoints and stay out of the queue.
trap 'cancelled=yes' TERM

thermostat run "$study" --data "$store" --time-limit "$(squeue --noheader --jobs "$SLURM_JOB_ID" --format %L)"
status=$?

# A sweep that somebody has paused or cancelled also ends with 130, but is not listed as interrupted.
if [[ $status == 130 && ! $cancelled && $(thermostat list --data "$store" --json) == *'"interrupted": true'* ]]; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
