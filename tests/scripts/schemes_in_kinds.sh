#!/usr/bin/env bash
# Other nodes, Runge-Kutta methods and other solvers beside SDC, in the kinds of experiment.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

# describe KIND LINE..: an experiment that is named as its kind.
describe() { printf '%s\n' "format: 1" "name: $1" "kind: $1" "samples: 1" "${@:2}" >"$1.yaml"; }
panels_of() { sed -n 's/^panels = \([0-9]*\);.*/\1/p' "$1"; }

# A table that is written out gives the bits of its name.
"$program" coefficients --method esdirk4 --csv >own.csv
expect 0 "order 4" "$program" coefficients --method own.csv
same "$("$program" solve --problem andrews --method own.csv | grep '^[yz] ')" \
    "$("$program" solve --problem andrews --method esdirk4 | grep '^[yz] ')"
printf 'Midpoint rule\nrow;col;value\n1;1;0,5\nB;1;1\n' >midpoint.csv
expect 0 "order 2" "$program" coefficients --method midpoint.csv
while read -r entries cause; do
    tr '|' '\n' <<<"row,col,value|$entries" >bad.csv
    expect 2 "$cause" "$program" solve --problem linear --method bad.csv
done <<'END'
1,2,1 bad.csv:2: row 1, col 2 is above the diagonal
1,1,1|1,1,1 bad.csv:3: a duplicate of line 2
1,1,0.5 the weights of the Butcher table add up to 0.5
1,1,1|1,c,0.5 bad.csv:3: c is 0.5, but row 1 adds up to 1
1,1,1|b,c,1 the row b has no col c
END
expect 2 "Runge-Kutta method needs fixed steps" "$program" solve --problem akzo --method sdirk4

schemes=("methods: [sdc-c, sdirk4, midpoint.csv]" "preconditioners: [LU, MIN-SR-S]"
    "node_families: [lobatto, gauss]" "nodes: [2, 3]" "problem: linear")
for kind in sweeps steps timeline accuracy stability stack; do
    describe $kind "${schemes[@]}"
done
for kind in order grid league peers work-precision; do
    describe $kind "${schemes[@]}" "dt: [0.1, 0.05]" "targets: 0.1"
done
describe contraction "${schemes[@]}" "draw: 2"
describe speedup "${schemes[@]}" "baseline: midpoint.csv"
succeeds "$program" run ./*.yaml --out all
printed "all/accuracy: 10 cases"
mv midpoint.csv moved.csv
expect 0 " 0 miss, 0 unchecked" "$program" check all --make-references
succeeds "$program" report all
lacks output "nothing to draw"
same "$(panels_of all/work-precision/work-precision.gp) $(panels_of all/accuracy/accuracy.gp)" "1 2"
contains all/work-precision/work-precision.gp '"SDC-C-LU, Gauss, M=3"'
contains all/speedup/speedup.gp '"speedup over midpoint"'
# On two Lobatto nodes LU is exact, so 20 steps make 40 sweeps of one solve each.
contains all/speedup/table.csv "^linear/sdc-c/LU/lobatto/M2,40,.*,0\.5,sdc-c,LU,lobatto,2$"
contains all/league/table.csv ",SDIRK4,reached,"
lacks all/peers/table.csv "not reached"

# The check sees a wrong value, and compare another table.
copy_of all
change copy/accuracy/cases.csv "sdirk4|gauss/M2" error "x * 1.001"
expect 1 "3 cases missed" "$program" check copy
printf 'row,col,value\nb,1,1\n' >midpoint.csv # explicit Euler, which solves no node
succeeds "$program" run accuracy.yaml --out other
succeeds "$program" check other --make-references
expect 1 "the Butcher table in midpoint.csv differs" "$program" compare all other --common

# Another solver has no M, and stands once beside all of SDC's.
describe work-precision "problem: prothero-robinson" "params: {stiffness: 1}" "nodes: 2..4" \
    "methods: [sdc-c, $build/tests/rk4.so]" "dt: [0.2, 0.1]" "e_tol: 1e-10"
succeeds "$program" run work-precision.yaml --out beside
succeeds "$program" plot beside
same "$(panels_of beside/work-precision/work-precision.gp)" 1
contains beside/work-precision/work-precision.gp '^legend_entries = 4;'
