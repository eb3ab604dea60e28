#!/usr/bin/env bash
# All tests with Open MPI, and those that an MPI bears on with MPICH. scripts/matrix starts this on
# another release of Debian.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../../scripts/common.sh"

"$root/scripts/test"
"$root/build/sdcdae" list | grep -E '^ +ida +SUNDIALS' || stop 1 "SUNDIALS was not found"

need mpich libmpich-dev
folder=$root/build-mpich
configure "$folder" "-DMPI_C_COMPILER=$(command -v mpicc.mpich)" "-DMPIEXEC_EXECUTABLE=$(command -v mpiexec.mpich)"
compile "$folder" sdcdae_program
ctest --test-dir "$folder" -R '^(launcher|reproduce|slurm|environment|baseline)$' --output-on-failure --no-tests=error
