#!/usr/bin/env bash
# Usage, from the top of the checkout: sbatch scripts/reproduce.slurm [--quick] [--out DIR]
#
# Measures every case on M ranks, each bound to a core of one exclusive node. Load the compiler, MPI
# and libraries first, and give sbatch your site's --partition and --account. A job that was killed
# resumes when it is submitted again. Set SLURM_MPI_TYPE if srun needs to be told, as in pmix.
#SBATCH --job-name=sdcdae
#SBATCH --nodes=1
#SBATCH --ntasks=16
#SBATCH --exclusive
#SBATCH --hint=nomultithread
#SBATCH --time=01:30:00
#SBATCH --output=sdcdae-%j.log
set -euo pipefail

# Slurm runs a copy of this file, so its own place says nothing about the checkout's.
cd "${SLURM_SUBMIT_DIR:?start this with sbatch}"
[ -x scripts/reproduce ] || { echo "submit this from the top of the sdcdae checkout" >&2 && exit 2; }

export SDCDAE_RANKS=$SLURM_NTASKS
export SDCDAE_LAUNCHER="srun --cpu-bind=cores --distribution=block:block --kill-on-bad-exit"
exec scripts/reproduce --no-install --all --any-host --out results/slurm "$@"
