#!/usr/bin/env bash
# check fails results that were spoiled, on either side, and those of a library with a fault.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

untimed=(--set samples=1 --retake-budget 0 --count-budget 0)
succeeds "$program" run fig03 fig09 --set nodes=6..8 --set conditions=ranks "${untimed[@]}" --out steps
succeeds "$program" run grid-linear --set nodes=6..8 --set dt=0.2 "${untimed[@]}" --out grid
succeeds "$program" run andrews-references --set nodes=4,9,12,16 --set preconditioners=LU --out andrews
succeeds "$program" run order-nodes stability akzo --quick "${untimed[@]}" --out studies
for folder in steps grid andrews studies; do succeeds "$program" check $folder --strict; done

# all_miss FILE ROW_PATTERN COLUMN AWK_EXPRESSION TEXT: every case that is changed misses, and no other.
all_miss() {
    local experiment=${1#*/}
    copy_of "${1%%/*}"
    change "copy/$experiment" "$2" "$3" "$4"
    expect 1 "$5" "$program" check copy
    same "$(grep ',missed,' copy/checks.csv | cut -d, -f2 | tr -d '"' | sort -u)" \
        "$(grep -E "$2" "$1" | cut -d, -f1 | tr -d '"' | sort -u)"
}

for M in 6 7 8; do
    all_miss steps/fig03/sweeps.csv "/M$M/" error "x * 10" "error after sweep 1: expected"
    all_miss steps/fig09/sweeps.csv "/M$M/" error "x * 10" "error after sweep 1: expected"
    all_miss steps/fig09/cases.csv "/M$M/" lte "x * 10" "lte is"
    all_miss grid/grid-linear/cases.csv "(IE|EE|PICARD)/M$M/" lte "x * 10" "lte: expected"
done
all_miss grid/grid-linear/cases.csv "PICARD" linf_error "x / 10" "linf_error: expected"
all_miss andrews/andrews-references/cases.csv "/LU/" error "x / 10" "error: expected"
printed "M16/dt=0.001: error, from the final state"
all_miss grid/grid-linear/cases.csv "/LU/" sweeps "x + 3" "sweeps: expected"
all_miss andrews/andrews-references/cases.csv "/LU/" sweeps "x - 3" "what the sweeps need is"
# One order less, from the same error at the largest step.
all_miss studies/order-nodes/cases.csv "^linear.*/M2/dt=0.[0-2]" error_y "x * 0.5 / \$6" "error_y: expected"
all_miss studies/order-nodes/cases.csv "^andrews.*/M3/dt=(0.000[12]|[36])" error_z "x * 0.0005 / \$6" "error_z: expected"
all_miss studies/stability/cases.csv "/MIN-SR-S/" amplification "x * 1.01" "amplification: expected"
all_miss studies/akzo/cases.csv "^akzo" error "x / 10" "error, from the final state"
all_miss studies/akzo/cases.csv "^akzo" status '"diverged"' "status: expected ok"

succeeds "$program" run peers --quick --set problem=linear --set methods=sdc-c "${untimed[@]}" --out adaptive
all_miss adaptive/peers/cases.csv "rtol=1e-0[56]" error "x / 10" "error, from worst_value"
all_miss adaptive/peers/cases.csv ^linear worst_value '"nan"' "name no value of the run"
all_miss adaptive/peers/states.csv ^linear value '"nan"' "the final state has the value"

# A spreadsheet's 15 digits are no fault.
for folder in andrews studies; do
    copy_of $folder
    for table in copy/*/{cases,states}.csv; do
        awk -F, -v OFS=, '{ for (i = 2; i <= NF; i++) if ($i ~ /^-?[0-9]+\.[0-9e+-]+$/) $i = sprintf("%.15g", $i) } 1' "$table" >saved
        mv saved "$table"
    done
    succeeds "$program" check copy --strict
done

# A wrong answer that is reported truthfully is still beyond the tolerance.
copy_of studies
change copy/akzo/states.csv ",1,1," value "0.1150794920661702 * 1.5"
change copy/akzo/cases.csv . error 0.5
change copy/akzo/cases.csv . digits "-log(0.5) / log(10)"
expect 1 "error: expected at most" "$program" check copy
lacks output "from the final state"

# The accuracy test of a grid, with a faulty library.
mkdir altered-build
ln -s "$altered" altered-build/sdcdae
for fault in weight constraint sweeps; do
    ALTER=$fault SDCDAE_BUILD=$scratch/altered-build \
        expect 1 "MISS grid-linear" bash "$source_root/tests/scripts/figure.sh" grid-linear
done
