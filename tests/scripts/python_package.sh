#!/usr/bin/env bash
# The package sdcdae, as it lies in the build folder.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

export PYTHONPATH=$build/python PYTHONDONTWRITEBYTECODE=1
"$(python_with scipy)" "$source_root/tests/python/test_solve.py"

# The benchmark's problem has the published solution, and all four solvers reach it.
succeeds "$(python_with scipy)" "$source_root/python/benchmark/race.py" pollu
same "$(grep -c "in the geometric mean over 1 problems" output)" 6
