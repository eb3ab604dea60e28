#!/usr/bin/env bash
# Preconditioners from files, through the commands.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

outcome() { "$@" --json 2>/dev/null | sed 's/"preconditioner": "[^"]*", //; s/"seconds": [^,]*, //'; }
for name in IE EE LU MIN-SR-NS MIN-SR-S MIN-SR-FLEX PICARD; do
    "$program" coefficients --nodes 2..4 --preconditioner $name --csv >$name.csv
    solve=("$program" solve --problem andrews --t-end 0.003 --nodes 3 --preconditioner)
    same "$(outcome "${solve[@]}" $name.csv)" "$(outcome "${solve[@]}" $name)"
    same "$(outcome "$MPIEXEC" -n 3 "${solve[@]}" $name.csv)" "$(outcome "$MPIEXEC" -n 3 "${solve[@]}" $name)"
    same "$("$program" coefficients --nodes 2..4 --preconditioner $name.csv --csv)" "$(cat $name.csv)"
done
expect 0 '"ranks": 3' "$MPIEXEC" -n 3 "${solve[@]}" MIN-SR-FLEX.csv --json
expect 2 "LU.csv has no entries for M = 5; its column nodes has 2, 3, 4" "$program" solve --problem linear --preconditioner LU.csv

mkdir study other
cp MIN-SR-FLEX.csv "study/my own.csv"
cp LU.csv study/serial.csv
cat >study/d.yaml <<'END'
format: 1
name: own
kind: speedup
problem: linear
preconditioners: [serial.csv, my own.csv, MIN-SR-FLEX]
baseline: serial.csv
nodes: 2..3
END
run=("$MPIEXEC" -n 2 "$program" run --quick)
expect 2 "--set nodes=5: $scratch/study/serial.csv has no entries for M = 5" "${run[@]}" study/d.yaml --set nodes=5 --out none
expect 2 "no preconditioner file" "${run[@]}" study/d.yaml --set preconditioners=absent.csv --out none
cp IE.csv other/serial.csv
expect 2 "have the same name" "${run[@]}" study/d.yaml --set preconditioners=study/serial.csv,other/serial.csv --out none
expect 2 "have the same name" "${run[@]}" study/d.yaml --set baseline=other/serial.csv --out none
[ ! -e none ] || failed "a refused run left a folder"

succeeds "${run[@]}" study/d.yaml --out first
numbers() { grep -F "/$1/" first/own/cases.csv | cut -d, -f5-12,16-; }
same "$(numbers "my own.csv")" "$(numbers MIN-SR-FLEX)"

# Another matrix under the old name is noticed, however small the change.
change study/serial.csv "^3,2,1," value "x + 1e-15"
expect 2 "another matrix" "${run[@]}" study/d.yaml --out first --resume
succeeds "${run[@]}" study/d.yaml --out second
expect 1 "the matrix in serial.csv differs: row 2, col 1" "$program" compare first second --no-times
printed "1 changed"

# The folder needs nothing else.
rm -r study
mv first moved
succeeds "$program" report moved
contains moved/own/own.gp "speedup over serial"
contains moved/own/own.gp "SDC-C-my own"
succeeds "${run[@]}" moved/own/descriptor.yaml --out again
expect 0 "6 same numbers" "$program" compare moved again --no-times

# One that diverges, with finite values, is recorded, drawn and ranked so. The baseline joins by itself.
cp MIN-SR-S.csv good.csv
cp MIN-SR-S.csv bad.csv
change bad.csv . value "-10 * x"
expect 1 "the sweeps diverge" "$program" solve --problem linear --nodes 3 --preconditioner bad.csv
succeeds "$program" run league --quick --set preconditioners=bad.csv,good.csv,LU.csv --set nodes=3..4 \
    --set targets=0.1 --out league --overwrite
contains output "^linear +0.1 +bad.csv +diverged +- +- +4 "
contains output "^all problems +0.1 +IE +reached "
succeeds "$program" plot league
contains league/league/league.gp "4. bad: diverged"
same "$(awk -F, '$1 == "all problems" && $10 == 1 { print $3 }' league/league/table.csv)" good.csv
counted() { awk '$1 == "linear" && $3 == "good.csv" { print $8 }' output; }
succeeds "$program" run league --quick --set preconditioners=good.csv --set baseline=LU.csv --set nodes=3 --out ranks
on_ranks=$(counted)
contains output "^linear +1e-06 +good.csv +reached +[0-9]+ +3 +[12] +[23]\."
succeeds "$program" run ranks/league/descriptor.yaml --quick --set conditions=lanes --out lanes
same "$(counted)" "$on_ranks"
succeeds "$program" run fig02 --quick --set preconditioners=bad.csv,good.csv,LU.csv --set nodes=3 --out curves
succeeds "$program" plot curves
contains curves/fig02/fig02.gp "SDC-C-bad: diverged"
# Each preconditioner has a colour of its own, which its two methods share.
same "$(grep -oE 'legend_colour.[1-6]. = 0x[0-9A-F]+' curves/fig02/fig02.gp | cut -d= -f2 | sort | uniq -c | awk '{ print $1 }' | xargs)" "2 2 2"

succeeds "$program" run contraction --set preconditioners=MIN-SR-S --set methods=si-sdc --set nodes=12,13 --out why
succeeds "$program" plot why
contains why/contraction/table.csv "/M12/.*,yes,0.975,"
contains why/contraction/table.csv "/M13/.*,9\.[01][0-9]*,-[0-9]*,no,9.09,"
[ -s why/contraction/contraction-M13.png ] || failed "no map"
