#!/usr/bin/env bash
# Usage: sbatch [--partition=..] reproduce.slurm [--quick] [--out DIR]
#
# Runs `sdcdae reproduce --all` on one exclusive node, with a rank on each core, up to 16 or as many
# as sbatch's --ntasks says. From the top of a checkout it builds first; from anywhere else it takes
# the sdcdae on the PATH. Load the compiler, MPI and libraries before submitting. A job that was
# killed resumes when it is submitted again. Results go under the job's folder, which --chdir can set.
#
# SLURM_MPI_TYPE names srun's MPI plugin, which is otherwise found by trying, and SDCDAE_LAUNCHER
# replaces srun. SDCDAE_RANKS=1 runs on one rank.
#SBATCH --job-name=sdcdae
#SBATCH --nodes=1
#SBATCH --exclusive
#SBATCH --hint=nomultithread
#SBATCH --time=01:30:00
#SBATCH --output=sdcdae-%j.log
set -euo pipefail

stop() { echo "reproduce.slurm: $2" >&2 && exit "$1"; }

# A job that is submitted from the shell of `srun --pty` inherits that step's variables. The step's MPI
# plugin is then only the first to try, and its number of tasks counts only if the job has the same.
plugins=${SLURM_MPI_TYPE:-default pmix pmi2}
if [ -n "${SLURM_STEP_ID:-}" ]; then
    plugins="${SLURM_MPI_TYPE:-} default pmix pmi2"
    unset SLURM_MPI_TYPE
    if [ "${SLURM_NTASKS:-}" != "${SLURM_TASKS_PER_NODE:-}" ]; then unset SLURM_NTASKS SLURM_NPROCS; fi
fi
unset "${!SLURM_STEP@}" "${!SLURM_PTY_@}" "${!SLURM_CPU_BIND@}" "${!SLURM_SRUN_@}" "${!SLURM_PMIX@}" "${!PMI_@}" \
    "${!OMPI_COMM_WORLD_@}" PMIX_{RANK,NAMESPACE,GDS_MODULE} "${!PMIX_SERVER_@}" "${!PMIX_DSTORE_@}"

is_checkout() { [ -x "$1/scripts/reproduce" ] && [ -d "$1/experiments" ]; }

# Slurm runs a copy of this file, so its own place says nothing about the checkout's.
checkout=${SLURM_SUBMIT_DIR:?start this with sbatch}
if is_checkout "$PWD"; then checkout=$PWD; fi
if is_checkout "$checkout"; then
    "$checkout/scripts/reproduce" --no-install --build-only
    program=$checkout/build/sdcdae
else
    program=$(command -v sdcdae) || stop 2 "submit this from the top of the checkout, or put sdcdae on the PATH"
fi

cores=$("$program" list --cores)
tasks=${SLURM_NTASKS:-1} # which is also 1 where nobody asked for a number
export SDCDAE_RANKS=${SDCDAE_RANKS:-$((tasks > 1 ? tasks : cores < 16 ? cores : 16))}

# The first that starts ranks which find each other. The site's default need not suit this MPI.
find_launcher() {
    local srun=(srun --cpu-bind=cores --distribution=block:block --kill-on-bad-exit) plugin log
    for plugin in $plugins; do
        local launcher=("${srun[@]}")
        if [ "$plugin" != default ]; then launcher+=("--mpi=$plugin"); fi
        if log=$(timeout 120 "${launcher[@]}" -n "$SDCDAE_RANKS" "$program" solve --problem linear \
            --ranks "$SDCDAE_RANKS" 2>&1 </dev/null); then
            echo "${launcher[*]}"
            return
        fi
    done
    stop 3 "srun could not start $SDCDAE_RANKS ranks. Set SLURM_MPI_TYPE to one of srun --mpi=list, or
SDCDAE_LAUNCHER=mpiexec. The last attempt said:
$log"
}

if [ -z "${SDCDAE_LAUNCHER:-}" ] && [ "$SDCDAE_RANKS" != 1 ]; then
    SDCDAE_LAUNCHER=$(find_launcher)
    export SDCDAE_LAUNCHER
else # An mpiexec takes the job's tasks for its slots, and the job has asked for a node and not for tasks.
    export SLURM_TASKS_PER_NODE=$SDCDAE_RANKS
fi
echo "== Job ${SLURM_JOB_ID:-}: $SDCDAE_RANKS of $cores cores${SDCDAE_LAUNCHER:+, with $SDCDAE_LAUNCHER}" >&2

flags=("$@")
for default in --all --any-host --out=results/slurm; do
    if [[ " $* " != *" ${default%=*}"[\ =]* ]]; then flags+=("$default"); fi
done
exec "$program" reproduce "${flags[@]}"
