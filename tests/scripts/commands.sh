#!/usr/bin/env bash
# The command line's contract.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

expect 0 "sdcdae 1." "$program" --version
for command in reproduce solve run check plot report compare coefficients references list; do
    expect 0 "Usage: sdcdae $command" "$program" $command --help
done
expect 0 "nx=256" "$program" list
expect 2 "did you mean 'solve'?" "$program" slove
expect 0 '"nodes": [0.33333333333333331, 1.0], "weights": [0.75, 0.25]' \
    "$program" coefficients --nodes 2 --preconditioner min_sr_ns --json
expect 2 "at most 16 nodes" "$program" coefficients --nodes 17 --preconditioner MIN-SR-S

expect 0 '"steps": 20, "sweeps": 170' "$program" solve --problem LINEAR --json --output steps.csv
same "$(head -n 2 steps.csv | paste -sd' ') $(wc -l <steps.csv)" "t,y,z 0,1,-2 22"
succeeds "$program" solve --problem pendulum --t-end 0.1 --output steps.csv
same "$(head -n 1 steps.csv)" "t,p,q,u,v,λ"
expect 0 '"error": 0.04204' "$program" solve --problem andrews --nodes 7 --dt 0.003 --node-solver newton --json
expect 0 "20 of 20 steps stopped at k_max" "$program" solve --problem linear --e_tol=0
expect 0 '"error": null' "$program" solve --problem andrews --t-end 0.002 --json
expect 0 "reference_uncertainty" "$program" solve --problem akzo --t-end 10 --reference
expect 1 '"status": "diverged"' "$program" solve --problem reaction-diffusion --preconditioner EE --json
printed "step 1, node"
printed '"t_end": 0.0'
expect 1 "tolerance cannot be reached" "$program" solve --problem akzo --rtol 1e-20 --atol 1e-30

expect 2 "did you mean '--nodes'?" "$program" solve --problem linear --node 3
expect 2 "did you mean 'andrews'?" "$program" solve --problem andrew
expect 2 "did you mean 'nx'?" "$program" solve --problem reaction-diffusion --param n=8
expect 2 "even number" "$program" solve --problem reaction-diffusion --param nx=9
expect 2 "not known there" "$program" solve --problem andrews --stop error
expect 2 "dense Newton is limited" "$program" solve --problem reaction-diffusion --param nx=65536 --node-solver newton
expect 2 "above the limit" "$program" solve --problem linear --dt 1e-12
expect 3 "MPI sees 1 rank" "$program" solve --problem linear --ranks 2
expect 3 "cannot write" "$program" solve --problem linear --output /dev/full

succeeds "$program" run fig02 --dry-run --set conditions=ranks --set nodes=2..3
same "$(wc -l <output)" 20
sed 's/2\.\.8/[2, 17]/' "$source_root/experiments/fig02.yaml" >late.yaml
expect 2 "late.yaml:11: MIN-SR-S has coefficients for at most 16" "$program" run fig03 late.yaml --out never
[ ! -e never ] || failed "a refused run left a folder"

# Groups that --set has made equal are one.
succeeds "$program" run fig07 --dry-run --set nodes=2 --set conditions=lanes
same "$(wc -l <output)" 10
expect 0 "fig08 runs in tuned C alone" "$program" run fig08 --dry-run --set params.nx=4096
same "$(grep -c '^fig08 ' output)" 42
cases_of() { "$program" run "$@" --dry-run | wc -l; }
if "$program" run peers --dry-run &>/dev/null; then
    same "$(($(cases_of peers --all) - $(cases_of peers)))" 54
fi

expect 0 '"newton_fallbacks": 0' "$program" solve --problem andrews --node-solver authors --t-end 0.002 --json
expect 2 "akzo has no node solver authors" "$program" solve --problem akzo --node-solver authors
expect 2 "needs SDC with fixed steps" "$program" solve --problem andrews --conditions authors --rtol 1e-6

one_group=(--quick --set "preconditioners=EE,LU" --set nodes=3 --set conditions=ranks --set params.state=grid)
expect 0 "warning: fig08: 2 of 4 cases diverged" "$program" run fig08 "${one_group[@]}" --out some
same "$(cut -d, -f7 some/fig08/cases.csv | paste -sd' ')" "status diverged ok diverged ok"
same "$(grep -c 'sdc-c/LU' some/fig08/samples.csv)" 3
expect 0 "as some are expected to" "$program" run fig08 "${one_group[@]}" --set may_diverge=true --out expected
lacks output "warning: fig08"

# Cumulative time rises with each sweep of each sample, also where a step fails in lanes.
succeeds "$program" run fig03 fig07 --quick --set nodes=2 --set samples=3 --out laps
succeeds "$program" run fig07 --quick --set nodes=2 --set dt=0.003 --set conditions=lanes --set name=long --out laps
awk -F, '$1 $3 == sample && $2 < before { exit 1 } { sample = $1 $3; before = $2 }' laps/*/samples.csv ||
    failed "time runs backwards"
succeeds "$program" check laps
expect 3 "cannot start gnuplot" env PATH=/nowhere "$program" plot some

# Every kind takes a problem from outside, which later stages never load.
cp "$build/tests/banded.so" .
for kind in work-precision sweeps speedup steps timeline order accuracy stability break-even peers large; do
    printf '%s\n' "format: 1" "name: $kind" "kind: $kind" "problem: banded.so" "params: {cells: 3}" "nodes: 2" \
        "preconditioners: [IE, MIN-SR-S]" "dt: [0.01, 0.02]" "k_max: 4" "samples: 2" "ranks: [1, 2]" >$kind.yaml
done
rm late.yaml
succeeds "$program" run ./*.yaml --quick --out own
succeeds "$program" run own/order/descriptor.yaml --dry-run
rm banded.so
succeeds "$program" report own
contains own/accuracy/table.csv "reference_uncertainty"
lacks own/accuracy/cases.csv ",ok,[0-9]+,[0-9]+,,"
for folder in own/*/; do
    lacks "$folder"/*.gp "nothing to draw"
done

expect 0 '"t": 4.6050701' "$program" solve --problem switching --rtol 1e-10 --json
expect 0 "events                 4.60507" "$program" solve --problem switching --dt 0.1
expect 2 "only SDC heeds" "$program" solve --problem switching --method ida
expect 0 '"t_end": -1.0' "$program" solve --problem pendulum --t-end -1 --json
expect 0 "reference_uncertainty" "$program" solve --problem pendulum --t-end -0.3 --reference
expect 2 "they must differ" "$program" solve --problem linear --t-end 0
for model in banded banded_1525a94 banded_381efd8 banded_77c7881; do
    succeeds "$program" solve --problem "$build/tests/$model.so" --param cells=20 --rtol 1e-6 --output "$model.csv"
    succeeds cmp banded.csv "$model.csv"
done

for mode in paper fast; do
    expect 0 '"status": "ok"' "$program" solve --problem "$build/tests/sparse.so" --mode $mode --rtol 1e-8 --json
    contains output '"error": [0-9.]+e-1[0-9]'
done
expect 2 "at most 16 nodes" "$program" solve --problem hires --mode fast --preconditioner FULL --nodes 17
expect 0 '"preconditioner": "LU"' "$program" solve --problem hires --mode fast --nodes 17 --json
expect 2 "exports no method" "$program" solve --problem hires --method "$build/tests/banded.so"
expect 2 "install r-cran-desolve" env SDCDAE_DESOLVE=/nowhere "$program" solve --problem hires --method radau5
if "$program" list | grep "RADAU5 from" >/dev/null; then
    expect 1 "RADAU5 stopped at" "$program" solve --problem vdpol --method radau5 --max-steps 20
    expect 1 "RADAU5 stopped at" "$program" solve --problem vdpol --method radau5 --rtol 1e-17
    succeeds "$program" run test-set --quick --set max_steps=100 --out race
    contains race/test-set/cases.csv "vdpol,radau5,.*,diverged,"
    contains race/test-set/cases.csv "hires,radau5,.*,ok,"
fi

# --check-jacobian passes a right model, and names what a narrowed band has lost.
expect 0 "agrees with differences" "$program" solve --problem hires --check-jacobian
sed -E 's/(\.upper_bandwidth = )[0-9]+/\10/; /\.jacobian = /s/\.jacobian = [a-z_]+/.jacobian = 0/' "$source_root/examples/banded.c" >narrow.c
succeeds "${CC:-cc}" -shared -fPIC -I "$source_root/solvers/include" narrow.c -o narrow.so -lm
expect 1 "band lacks the entry" "$program" solve --problem ./narrow.so --check-jacobian

# These sweeps end far from any solution, where a new run is refused.
succeeds "$program" run fig07 --set 'groups=[{}]' --set preconditioner=FULL --set method=sdc-c --set nodes=2 \
    --set dt=0.002 --set e_tol=0 --set samples=1 --out wild
contains wild/fig07/cases.csv "diverged.*its last step cannot be taken alone"

# For other solvers dt is a first step, which may be far too long, and e_tol means nothing.
if "$program" list | grep -q '^  ida  *SUNDIALS'; then
    for dt in 0.1 100; do
        expect 0 '"status": "ok"' "$program" solve --problem linear --method ida --dt $dt --e-tol 1e-9 --json
    done
fi
