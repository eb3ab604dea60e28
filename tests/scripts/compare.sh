#!/usr/bin/env bash
# compare's verdicts, on times that the test writes itself.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

succeeds "$program" run fig02 --quick --set conditions=ranks --set nodes=2..4 --out base
samples=copy/fig02/samples.csv
change base/fig02/samples.csv . seconds "1 + NR % 5 / 100"
change base/fig02/samples.csv . calibration_seconds 1
change base/fig02/samples.csv . calm '"true"'

# verdict STATUS SUMMARY
verdict() { expect "$1" "$2" "$program" compare base copy --no-plot; }

copy_of base
verdict 0 "30 unchanged"
change $samples "/LU/" seconds "x * 2"
verdict 1 "6 slower, 24 unchanged"
same "$(sed -n '4s/ .*//p' output)" slower
expect 1 '"regression": true, "regressions": 6' "$program" compare base copy --json
[ -s copy/compare.png ] || failed "no ratio plot"

sed -i 's/"cpu": "/"cpu": "Another /' copy/manifest.json
verdict 0 "Seconds do not decide, because the manifests show different hardware"
printed "machine.cpu"
printed "UNDECIDED"
lacks output "No regression"

copy_of base
change $samples "/LU/" seconds "x / 2"
verdict 0 "6 faster"

# The whole machine was slower, as the calibration shows.
copy_of base
change $samples . seconds "x * 1.5"
change $samples . calibration_seconds 1.5
verdict 0 "30 inconclusive"
lacks output "No regression"
expect 1 "18 slower, 12 inconclusive" "$program" compare base copy --no-plot --raw-times

# Drift does not hide a slowdown: the machine is 1.8 times as fast, and LU twice as slow.
copy_of base
change $samples . seconds "x / 1.8"
change $samples . calibration_seconds "1 / 1.8"
change $samples "/LU/" seconds "x * 2"
verdict 1 "6 slower, 24 inconclusive"

# Only the cores moved apart, as the latency between them shows.
change base/fig02/samples.csv MIN-SR latency_seconds 1
copy_of base
change $samples MIN-SR seconds "x * 2"
change $samples MIN-SR latency_seconds 2
verdict 0 "12 inconclusive, 18 unchanged"

# The modelled exchange must not hide that a rank's own work has doubled.
change base/fig02/samples.csv MIN-SR exchange_seconds "\$2 - 0.05"
copy_of base
change $samples MIN-SR seconds "x + 0.05"
verdict 0 "12 inconclusive, 18 unchanged"
change base/fig02/samples.csv MIN-SR exchange_seconds 0

# A large change in noisy samples, and a small one in clean samples.
copy_of base
change $samples "/LU/" seconds "\$3 % 2 ? 3 : 0.5"
change $samples "/IE/" seconds "x * 1.12"
verdict 0 "12 inconclusive, 18 unchanged"

# What is too little for a case shows in its group.
copy_of base
change $samples "/IE/" seconds "x * 1.22"
verdict 1 "REGRESSION in 0 cases and 1 group."
contains output "^slower +preconditioner IE +1.220 "
contains output "^unchanged +preconditioner LU "
expect 1 '"groups": [{"name": "preconditioner IE", "verdict": "slower"' "$program" compare base copy --no-plot --json

# Disturbed samples do not count, however many they are.
copy_of base
change $samples . seconds "x * (\$3 > 2 ? 1.7 : 1)"
change $samples . calm "\$3 > 2 ? \"false\" : \"true\""
verdict 0 "30 unchanged"

# A few calm samples may all be slow by chance, but not those of a whole group.
change $samples "sdc-c/LU/M2" seconds "x * 1.45"
verdict 0 "1 inconclusive, 29 unchanged"
change $samples "(si-sdc/LU|LU/M[34])" seconds "x * 1.45"
verdict 1 "6 slower, 24 unchanged"

# One calm sample is enough for a case to speak for its group, and the disturbed ones hide nothing.
copy_of base
change $samples . seconds "x * (\$3 > 1 ? 1.6 : 1)"
change $samples . calm "\$3 > 1 ? \"false\" : \"true\""
verdict 0 "30 unchanged"
change $samples /LU/ seconds "x * 1.3"
verdict 1 "most in preconditioner LU, at 1.300"

# A case that ran as fast as before even once is not slower by itself.
copy_of base
change $samples sdc-c/LU/M2 seconds "x * (\$3 > 1 ? 1.5 : 1)"
verdict 0 "1 inconclusive, 29 unchanged"

# In a folder from before the probe, the calibration kernel tells which samples were calm.
copy_of base
cut -d, -f1-16 base/fig02/samples.csv >$samples
change $samples . busy 0
for column in seconds calibration_seconds; do change $samples . $column "x * (\$3 > 2 ? 1.7 : 1)"; done
verdict 0 "30 unchanged"

copy_of base
change $samples . seconds "x * 2"
change copy/fig02/cases.csv . clock '"shared"'
verdict 0 "timed on shared cores"

for column in "error x+1e-12" "sweeps x+2" "node_iterations 2*x"; do
    copy_of base
    change copy/fig02/cases.csv "sdc-c/LU/M4" "${column% *}" "${column#* }"
    verdict 1 "1 changed"
done
copy_of base
change copy/fig02/cases.csv "sdc-c/LU/M3" jacobians 10
verdict 1 "1 changed"
change copy/fig02/cases.csv "sdc-c/LU/M3" newton_fallbacks 1
verdict 0 "30 unchanged"
change copy/fig02/cases.csv "sdc-c/LU/M4" newton_fallbacks 20
change copy/fig02/cases.csv "sdc-c/LU/M3" status '"diverged"'
sed -i '/sdc-c\/LU\/M2/d' copy/fig02/cases.csv
verdict 1 "1 missing, 1 diverged, 1 changed"

copy_of base
rm $samples
verdict 1 "30 missing"

copy_of base
change $samples . calm '"false"'
verdict 0 "too few samples were calm"
printed "30 inconclusive"
# Disturbed times can only be too long, so it is a disturbed baseline that could hide a regression.
printed "No regression."
expect 0 "UNDECIDED" "$program" compare copy base --no-plot

# An interval wholly beyond the threshold is a regression without any calm sample, and a lesser one is not.
change $samples sdc-c/LU/M2 seconds "x * 2.9"
change $samples sdc-c/IE/M2 seconds "x * 1.9"
verdict 1 "1 slower, 29 inconclusive"
contains output "^slower .*sdc-c/LU/M2.* 2.900 +1.7"

succeeds "$program" run akzo --quick --out adaptive
copy_of adaptive
change copy/akzo/states.csv rtol=1e-06 value "x + 0.01"
expect 1 "2 changed" "$program" compare adaptive copy --no-plot

# As a spreadsheet in a decimal-comma locale saves it.
copy_of base
for file in copy/fig02/*.csv; do
    sed -i -E 's/,/;/g; :again; s/;(-?[0-9]+)\./;\1,/; t again; s/$/\r/; 1s/^/\xef\xbb\xbf/' "$file"
done
verdict 0 "30 unchanged"

# Filters, thresholds and the other outputs.
copy_of base
change $samples "/LU/" seconds "x * 2"
judged() { expect "$1" "$2" "$program" compare base copy --no-plot "${@:3}"; }
judged 0 "6 unchanged" --only /IE/
judged 1 "1 slower, 3 unchanged" --only 'fig02/*sdc-c/lu/m3' --only si-sdc/EE
judged 2 "--only 'nothing' matches no case" --only LU --only nothing
judged 0 "6 inconclusive, 24 unchanged" --threshold 2.5
judged 2 "a ratio above 1" --threshold 0.2
judged 0 "30 same numbers" --no-times
judged 1 "" --junit out/junit.xml --markdown out/summary.md
contains output "^slower .* 1\.0. s +2\.0. s"
same "$(xmllint --xpath 'concat(count(//testcase), " ", count(//failure), " ", /testsuites/@failures)' out/junit.xml)" "37 7 7"
contains out/summary.md "^## sdcdae compare: REGRESSION in 6 cases"
same "$(grep -c '^| slower | fig02 |' out/summary.md)" 6
copy_of base
change $samples "/LU/" seconds "x * 1.2"
judged 1 "6 slower" --threshold 1.1
judged 0 "6 inconclusive, 24 unchanged" --require-times --threshold 1.3
change $samples "/(IE|EE|MIN)" seconds "x * 1.2"
judged 1 "decide no case" --require-times --threshold 1.3 --junit junit.xml
same "$(xmllint --xpath 'count(//failure)' junit.xml)" 1

# Another machine is 3 times slower, and 30 times in some cases.
copy_of base
sed -i 's/"cpu": "/"cpu": "Another /' copy/manifest.json
change $samples . seconds "x * 3"
change $samples . calibration_seconds 3
judged 0 "No case moved against the rest."
judged 1 "30 slower" --threshold 1.5
judged 1 "30 slower" --raw-times
judged 0 "No regression" --threshold 4
change $samples "/EE/" seconds "x * 10"
expect 0 "6 cases moved against the rest, and are slower than they would suggest. All have preconditioner = EE." \
    "$program" compare base copy
contains output "^linear +SDC-C-EE +3 +30 "
contains output "^linear +SDC-C-LU +3 +3 "
contains copy/compare.gp "Another .*"
contains copy/compare.gp "1: fig02 linear/[a-z-]*/EE/"

succeeds "$program" run fig02 --quick --set conditions=ranks --set nodes=3..5 --out other
expect 1 "fig02: nodes no longer has 2, but 5" "$program" compare base other --no-times
expect 0 "Cases: 20 same numbers." "$program" compare base other --no-times --common
printed "20 cases are left out"
cp -r other whole && sed -i 's/"quick": true/"quick": false/' whole/manifest.json
expect 0 "20 cases are left out" "$program" compare base whole --no-times
sed -i '/sdc-c\/LU\/M3/d' other/fig02/cases.csv
expect 1 "1 missing" "$program" compare base other --no-times --common
expect 2 "no case in common" "$program" compare base adaptive --common

copy_of base
gzip copy/fig02/*.csv
verdict 0 "30 unchanged"
truncate --size=-20 $samples.gz
verdict 2 "cannot unpack $samples.gz"

# Each part of the stack has its ratio and its errors, beside what changed in the manifests.
succeeds "$program" run stack --quick --out stack
samples=copy/stack/samples.csv
for column in seconds calibration_seconds; do change stack/stack/samples.csv . $column 1; done
change stack/stack/samples.csv . calm '"false"'
copy_of stack
change $samples authors seconds 2
change copy/stack/cases.csv "andrews/sdc-c" error "x * 3"
change copy/stack/cases.csv "linear/sdc-c/LU" error 0
sed -i 's/"blas": "/"blas": "another /' copy/manifest.json
expect 1 "Slower in the stack: dense algebra." "$program" compare stack copy --no-plot
contains output "^  blas: .* -> another"
contains output "^slower +dense algebra +2.000 .* 4 same"
contains output " vector mathematics +1.000 .* 2 worse, 2 same"
contains output " own code +1.000 .* 1 better, 3 same"
printed "Errors: 2 worse, 1 better, 17 same."
