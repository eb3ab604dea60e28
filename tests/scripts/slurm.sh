#!/usr/bin/env bash
# The Slurm job, against stand-ins for sbatch and srun. scripts/cluster-trial has a real Slurm.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

# A checkout with one small experiment, whose build is this one.
mkdir -p bin checkout/{experiments,build}
cp -r "$source_root"/{scripts,reference-data} checkout
sed 's/2\.\.8/2/; s/fig02/small/' "$source_root/experiments/fig02.yaml" >checkout/experiments/small.yaml
ln -s "$program" checkout/build/sdcdae
printf '#!/bin/sh\n' >bin/cmake

cat >bin/sbatch <<'END'
#!/usr/bin/env bash
grep -qx '#SBATCH --exclusive' "$1" && grep -qx '#SBATCH --nodes=1' "$1" || exit 9
spooled=$(dirname "$0")/slurm_script
cp "$1" "$spooled"
export SLURM_SUBMIT_DIR=$PWD SLURM_JOB_ID=7 SLURM_NTASKS=2
cd / && exec bash "$spooled" "${@:2}"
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
WORKING_PLUGIN=none expect 3 "Set SLURM_MPI_TYPE" sbatch scripts/reproduce.slurm --quick
printed "no PMI here"

# Away from a checkout it takes the installed program, and the user's launcher and folder.
cd ..
ln -s "$program" bin/sdcdae
SDCDAE_LAUNCHER=$MPIEXEC WORKING_PLUGIN=none \
    expect 0 "Report: own/report.html" sbatch checkout/scripts/reproduce.slurm --quick --out own
