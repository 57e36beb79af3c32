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

# After scancel, wait for the checkpoints.
trap : TERM

# A joiner on every other node. One that dies must not take the others with it.
others=$((SLURM_JOB_NUM_NODES - 1))
if ((others > 0)); then
  srun --nodes=$others --ntasks=$others --exclude="$SLURMD_NODENAME" --cpus-per-task="$SLURM_CPUS_PER_TASK" \
    --no-kill --kill-on-bad-exit=0 --wait=0 thermostat join --data "$store" &
fi

# The primary ends last, when the joiners have checkpointed through it and left.
thermostat run "$study" --data "$store" --share --time-limit "$(squeue --noheader --jobs "$SLURM_JOB_ID" --format %L)"
