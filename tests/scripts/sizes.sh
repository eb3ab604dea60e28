#!/usr/bin/env bash
# The kind `large`: its errors are checked, and its verdict follows from times that are planted.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

printf '%s\n' "format: 1" "name: sizes" "kind: large" "along: side" "targets: 1e-6" "problem: brusselator-cube" \
    "params: {side: [3, 4, 8]}" "mode: fast" "linear_solver: krylov" "rtol: [1e-2, 1e-7]" "atol_ratio: 1" \
    "ranks: [1, 2]" "samples: 1" >sizes.yaml
succeeds "$program" run sizes.yaml --retake-budget 0 --count-budget 0 --out out
succeeds "$program" check out
contains out/checks.csv "side=3.*no solution is stored"
copy_of out
change copy/sizes/cases.csv "side=8" error "x / 10"
expect 1 "error, from worst_value" "$program" check copy

# verdict_if SLOW_CASES: they take 4 s, other parallel ones 1 s, and serial ones 2 s.
verdict_if() {
    change out/sizes/samples.csv "ranks=1" seconds 2
    change out/sizes/samples.csv "ranks=2" seconds 1
    change out/sizes/samples.csv "$1.*ranks=2" seconds 4
    succeeds "$program" report out
}

verdict_if "side=3"
contains out/sizes/parallel.csv 'projected,"yes, from 128 unknowns",1024,.*2 ranks.*,2.00'
contains out/report.html "wins on brusselator-cube from 128 unknowns \(2 ranks, projected\)"
verdict_if "side=4"
contains out/sizes/parallel.csv "yes, from 1024 unknowns"
verdict_if "side=8"
contains out/sizes/parallel.csv "projected,no,1024,.*,0.50"
contains out/report.html "loses on brusselator-cube at 1024 unknowns"
