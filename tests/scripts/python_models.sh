#!/usr/bin/env bash
# Models in Python: their numbers, on ranks too, and what becomes of their faults.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

cp "$source_root"/{examples/grid.py,python/sdcdae/linear_problem.py} .
# holds JQ_CONDITION COMMAND..: of the command's JSON, which is kept in `found`.
holds() { { "${@:2}" --json >found 2>output && jq -e "$1" found >/dev/null; } || failed "not $1 in $(head -c 600 found)"; }
solve=("$program" solve --problem)
on_ranks=(timeout 120 "$MPIEXEC" -n 2 "$program")
parallel=(--preconditioner MIN-SR-S --nodes 4)

# A sparse Jacobian, parameters and a solution, with the same bits on two ranks.
holds '.error < 1e-8 and (.y | length) == 40' "${solve[@]}" grid.py --param points=40 --param K=2 --mode fast --rtol 1e-9
holds '.error < 1e-10 and .steps == 10' "${solve[@]}" grid.py "${parallel[@]}"
holds ".ranks == 2 and .y == $(jq -c .y found)" "${on_ranks[@]}" solve --problem grid.py "${parallel[@]}"
expect 0 "Jacobian" "${solve[@]}" grid.py --check-jacobian
expect 2 "points must be at least 2" "${solve[@]}" grid.py --param points=1
expect 2 "k must be a number" "${solve[@]}" grid.py --param k=fast
expect 2 "unknown grid parameter 'point'" "${solve[@]}" grid.py --param point=3
if "$program" list | grep -E '^ +ida ' | grep -qv "not in this build"; then
    holds '.error < 1e-5' "${solve[@]}" grid.py --method ida --rtol 1e-7
fi

# Its own node solve, or Newton's method, gives the numbers of the model in C.
for scheme in "--method sdc-c" "--method si-sdc --preconditioner EE" "--node-solver newton"; do
    read -ra flags <<<"$scheme"
    holds '.status == "ok"' "${solve[@]}" linear "${flags[@]}"
    holds "(.y[0] - $(jq '.y[0]' found) | fabs) < 1e-16 and .sweeps == $(jq .sweeps found)" \
        "${solve[@]}" linear_problem.py "${flags[@]}"
done

# variant LINE..: writes model.py, which is the linear problem with these lines after it.
variant() { { cat linear_problem.py && printf '%s\n' "$@"; } >model.py; }
variant "def solve_node(*given): return None"
holds '.newton_fallbacks == .node_solves and .error < 1e-12' "${solve[@]}" model.py
variant "def half(t, y, z): return y[0] - 0.5" "half.terminal = True" "events = [half]" "print('for people')"
holds '(.t_end - (2 | log) / 4 | fabs) < 1e-9 and (.events | length) == 1' "${solve[@]}" model.py --rtol 1e-10
printed "for people"

# An ODE with bounds, in a folder with an odd name, that imports a file beside it.
mkdir "mod'èles \$HOME"
echo "drain = lambda y: -y ** 0.5" >"mod'èles \$HOME/physics.py"
printf '\xef\xbb\xbffrom physics import *\r\nt_span, y0, bounds = (0, 3), 1, (0, None)\r\nf = lambda t, y: drain(y)\r\n' \
    >"mod'èles \$HOME/tank.py"
holds '.y == [0]' "${solve[@]}" "mod'èles \$HOME/tank.py"
same "$(find . -name __pycache__)" ""

# Both implicit forms, from a guess, for SDC and for the other solvers.
lag=("import numpy as np" "t_span, y0 = (0, 1), [1, 9]" "solution = lambda t: np.exp(-t) * np.array([1, 2])")
printf '%s\n' "${lag[@]}" "mass = [[2, 0], [4, 0]]" "f = lambda t, y: [-y[1], -y[1] - 2 * y[0]]" >mass.py
printf '%s\n' "${lag[@]}" "residual = lambda t, y, yp: [2 * yp[0] + y[1], y[1] - 2 * y[0]]" \
    "jac = lambda t, y, yp, alpha: [[2 * alpha, 1], [-2, 1]]" >residual.py
for method in sdc-c fi-sdc ida radau5; do
    if "$program" list | grep -E "^ +$method " | grep -q "not in this build"; then continue; fi
    for form in mass residual; do holds '.error < 1e-6' "${solve[@]}" $form.py --method $method --rtol 1e-8; done
done
expect 0 "agrees with differences" "${solve[@]}" residual.py --check-jacobian
expect 2 "SDC_EXPORT_IMPLICIT_METHOD" "${solve[@]}" mass.py --method "$build/tests/rk4.so"

# refused STATUS TEXT LINE..
refused() {
    variant "${@:3}"
    expect "$1" "$2" "${solve[@]}" model.py
}
refused 2 "SyntaxError" "def broken(:"
printed "model.py\", line $(wc -l <model.py)"
refused 2 "No module named 'absent'" "import absent"
refused 2 "SystemExit: 0" "raise SystemExit(0)"
refused 2 "the file lacks f and y0" "del f, y0"
refused 2 "there is z0 but no function g" "del g"
refused 2 "f takes z, but there is no function g" "del g, z0"
refused 2 "f returned the shape (2,), and must return (1,)" "f = lambda t, y, z: [1.0, 2.0]"
refused 2 "g returned None" "def g(t, y, z): pass"
refused 2 "jac returned a matrix of the shape (1, 1)" "jac = lambda t, y, z: [[1]]"
refused 2 "y0[0] is nan" "y0 = float('nan')"
refused 2 "dt is the default of that setting" "dt = -1"
refused 1 "f returned the shape (0,)" "f = lambda t, y, z: y[:int(t < 0.5)]"
refused 1 "solve_node must return the tuple (y, z)" "solve_node = lambda t, a, r, y, z: y"
refused 1 "solution returned the shape (1,)" "solution = lambda t: [1.0]"
refused 1 "f returned NaN" "del solve_node" "f = lambda t, y, z: y * (np.nan if t > 0.5 else -4)"
refused 1 "a value became NaN" "solve_node = lambda t, a, r, y, z: (y * np.nan, z)"
refused 1 "RecursionError" "def solve_node(*given): return solve_node(*given)"
expect 2 "there is no file absent.py" "${solve[@]}" absent.py
expect 2 "only a problem may be a Python file" "${solve[@]}" linear --method model.py

# An exception on either rank ends a solve and a run, whether it comes in the run or in a timing.
cat >study.yaml <<'END'
{format: 1, name: study, kind: speedup, baseline: LU, problem: model.py, methods: [sdc-c, si-sdc],
 preconditioners: [LU, MIN-SR-S], nodes: 2..5, samples: 1}
END
# fails_on RANK CONDITION
fails_on() {
    variant "import os" "rank = os.environ.get('OMPI_COMM_WORLD_RANK', os.environ.get('PMI_RANK'))" \
        "def f(t, y, z):" "    if rank == '$1' and $2: raise KeyError('planted')" "    return -2 * y + z"
}
for rank in 0 1; do
    fails_on $rank "t > 0.5"
    for command in "solve --problem model.py ${parallel[*]}" "run study.yaml --out failed --overwrite"; do
        read -ra words <<<"$command"
        expect 1 "KeyError: 'planted'" "${on_ranks[@]}" "${words[@]}"
        contains output "model.py\", line [0-9]+, in f"
    done
done
fails_on 1 True
expect 2 "KeyError: 'planted'" "${on_ranks[@]}" solve --problem model.py "${parallel[@]}"

# A run records the interpreter, and does not resume with another model.
variant ""
succeeds "$program" run study.yaml --count-budget 0 --retake-budget 0 --out study
contains study/study/cases.csv "sdc-c/LU/M2,.*Python 3\.[0-9.]+ with NumPy"
variant "k_max = 5"
expect 2 "another build of its problem" "$program" run study.yaml --out study --resume

# Without Python the rest works as before.
export SDCDAE_PYTHON=$scratch/absent
expect 3 "grid.py needs Python: cannot start" "${solve[@]}" grid.py
holds '.status == "ok"' "${solve[@]}" linear
lacks output warning
same "$(ldd "$program" | grep -c libpython)" 0
