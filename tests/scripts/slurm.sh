#!/usr/bin/env bash
# The Slurm job, against stand-ins for sbatch and srun. scripts/cluster-trial has a real Slurm.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

# A checkout with one small experiment, whose build is this one.
mkdir -p bin checkout/{experiments,build}
cp -r "$source_root"/{scripts,reference-data} checkout
sed 's/2\.\.8/2/; s/fig02/small/' "$source_root/experiments/fig02.yaml" >checkout/experiments/small.yaml
ln -s "$program" checkout/build/sdcdae
printf '#!/bin/sh\necho "$@" >>"%s/cmake.log"\n' "$scratch" >bin/cmake

cat >bin/sbatch <<'END'
#!/usr/bin/env bash
grep -qx '#SBATCH --exclusive' "$1" && grep -qx '#SBATCH --nodes=1' "$1" || exit 9
spooled=$(dirname "$0")/slurm_script
cp "$1" "$spooled"
export SLURM_SUBMIT_DIR=$PWD SLURM_JOB_ID=7 SLURM_NTASKS=${SLURM_NTASKS:-2} SLURM_TASKS_PER_NODE=${SLOTS:-2}
cd "${CHDIR:-.}" && exec bash "$spooled" "${@:2}"
END
cat >bin/srun <<'END'
#!/usr/bin/env bash
[ "$1" = --cpu-bind=cores ] || exit 9
[[ " $* " == *" --mpi=${WORKING_PLUGIN:-pmix} "* ]] || { echo "no PMI here" >&2 && exit 1; }
while [ "$1" != -n ]; do shift; done
exec "$MPIEXEC" "$@"
END
chmod +x bin/*

cd checkout
export SDCDAE_DATA=$scratch/checkout
PATH=$scratch/bin:$PATH
for submission in first again; do
    echo "$submission"
    expect 0 "Report: results/slurm/report.html" sbatch scripts/reproduce.slurm --quick
done
contains results/slurm/manifest.json '"ranks": 2'
for installed in sdcdae_program sdcdae sdcdae_mpi; do contains ../cmake.log "^--build .* $installed( |$)"; done
WORKING_PLUGIN=none expect 3 "Set SLURM_MPI_TYPE" sbatch scripts/reproduce.slurm --quick
printed "no PMI here"

# Away from a checkout it takes the installed program, and the user's launcher and folder.
cd ..
ln -s "$program" bin/sdcdae
SDCDAE_LAUNCHER=$MPIEXEC WORKING_PLUGIN=none \
    expect 0 "Report: own/report.html" sbatch checkout/scripts/reproduce.slurm --quick --out own

# As with --chdir, from the shell of `srun --pty -n 3`, and with an mpiexec that counts the job's slots.
cat >bin/counting <<'END'
#!/usr/bin/env bash
[ "$2" -le "$SLURM_TASKS_PER_NODE" ] && exec "$MPIEXEC" "$@"
END
chmod +x bin/counting
mkdir elsewhere
cd checkout
CHDIR=$scratch/elsewhere SLOTS=1 SDCDAE_RANKS=2 SDCDAE_LAUNCHER=counting \
    SLURM_STEP_ID=0 SLURM_NTASKS=3 SLURM_STEP_NUM_TASKS=3 PMIX_RANK=0 PMI_SIZE=3 \
    expect 0 "Report: results/slurm/report.html" sbatch scripts/reproduce.slurm --quick
SLURM_STEP_ID=0 SLURM_MPI_TYPE=pmi2 expect 0 "--mpi=pmix" sbatch scripts/reproduce.slurm --quick
contains "$scratch/elsewhere/results/slurm/manifest.json" '"ranks": 2'
