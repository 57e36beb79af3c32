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
#SBATCH --signal=B:USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append

study=${1:?Name the study file.}
store=stores/$(basename "$study" .toml)

# Every thread of the runtime would reserve a large stack limit, which a limit on virtual memory may not allow.
ulimit -S -s 8192 2>/dev/null

# If squeue fails, the command goes by SLURM_JOB_END_TIME, and failing that by the warning signal.
left=$(squeue --noheader --jobs "$SLURM_JOB_ID" --format %L)

# Slurm may signal only this shell, which can pass a signal on only while the command runs in the background.
thermostat run "$study" --data "$store" --time-limit "$left" &
sweep=$!
trap 'cancelled=yes; kill -TERM $sweep 2>/dev/null' TERM INT
trap 'kill -TERM $sweep 2>/dev/null' USR1 USR2

# A signal ends a wait early.
while kill -0 $sweep 2>/dev/null; do wait $sweep; done
wait $sweep
status=$?

# A sweep that somebody has paused or cancelled also ends with 130, but is not listed as interrupted.
if [[ $status == 130 && ! $cancelled && $(thermostat list --data "$store" --json) == *'"interrupted": true'* ]]; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
