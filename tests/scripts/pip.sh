#!/usr/bin/env bash
# The Python package alone, installed by pip from a git URL into a virtual environment.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

commit_to_upstream pyproject.toml CMakeLists.txt cmake python solvers
succeeds "$(python_with ensurepip)" -m venv --system-site-packages environment
succeeds environment/bin/pip install --no-index "git+file://$scratch/upstream"
rm -rf upstream

unpack tutorial.md
expect 0 "t = 0.5: y = -0.23969127" environment/bin/python main.py
expect 0 "$scratch/environment/lib/" environment/bin/python -c "import sdcdae; print(sdcdae.__file__)"

# The program takes that environment's Python for a model, once it is active.
echo "import sys; print(sys.prefix)" >>fold.py
expect 0 "$scratch/environment" env PATH="$scratch/environment/bin:$PATH" "$program" solve --problem fold.py
