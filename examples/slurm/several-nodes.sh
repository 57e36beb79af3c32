#!/bin/bash
# Runs one study on all nodes of the job. If the time does not suffice, submit it again, with any number of nodes.
#
#   sbatch --nodes=8 several-nodes.sh STUDY.toml
#
#SBATCH --job-name=thermostat
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=4:00:00
#SBATCH --no-kill

study=${1:?Name the study file.}
store=stores/$(basename "$study" .toml)

# Every thread of the runtime would reserve a large stack limit, which a limit on virtual memory may not allow.
ulimit -S -s 8192 2>/dev/null

# If squeue fails, the command goes by SLURM_JOB_END_TIME, and failing that by the signal that ends the job.
left=$(squeue --noheader --jobs "$SLURM_JOB_ID" --format %L)

# A joiner on every other node. One that dies must not take the others with it.
others=$((SLURM_JOB_NUM_NODES - 1))
if ((others > 0)); then
  srun --nodes=$others --ntasks=$others --exclude="$SLURMD_NODENAME" --cpus-per-task="$SLURM_CPUS_PER_TASK" \
    --no-kill --kill-on-bad-exit=0 --wait=0 thermostat join --data "$store" &
fi

# The primary ends last, when the joiners have checkpointed through it and left.
# Slurm may signal only this shell, which can pass a signal on only while the command runs in the background.
thermostat run "$study" --data "$store" --share --time-limit "$left" &
sweep=$!
trap 'kill -TERM $sweep 2>/dev/null' TERM INT USR1 USR2

# A signal ends a wait early.
while kill -0 $sweep 2>/dev/null; do wait $sweep; done
wait $sweep
