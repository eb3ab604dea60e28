#!/usr/bin/env bash
# history, on copies of one run whose times and numbers the test writes itself.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

succeeds "$program" run fig02 --quick --set nodes=2,3 --set conditions=ranks --out base
change base/fig02/samples.csv . calm '"true"'

# Twenty runs on a machine that drifts by up to 1.8 times, with 4% of noise on top.
for run in {01..20}; do
    cp -r base "$run"
    drift="(1 + $((10#$run * 7 % 5)) / 5)"
    change "$run/fig02/samples.csv" . seconds "$drift ^ 0.7 * (1 + (length(\$1) * $((10#$run)) + NR) % 5 / 100)"
    change "$run/fig02/samples.csv" . calibration_seconds "$drift"
    sed -i "s/\"started\": .*/\"started\": \"2026-01-${run}T00:00:00Z\",/" "$run/manifest.json"
done
# on FIRST LAST FILE ROW_PATTERN COLUMN EXPRESSION
on() { for run in $(seq -f %02g "$1" "$2"); do change "$run/fig02/$3" "${@:4}"; done; }
changes() {
    "$program" history "$@" --json 2>/dev/null | grep -o '"case": "[^"]*", "folder": "[^"]*", "what": "[^"]*"' | cut -d'"' -f8,12 |
        uniq -c | tr -s ' "' ' ' | paste -sd, || true
}

expect 0 "No lasting change in 20 runs on 1 machine." "$program" history {01..20} --out page.html
lacks page.html '(src|href)="(http|/)'

# Single runs are no change, whether first, last or between; nor are runs on a busy machine.
for run in 1 7 20; do on $run $run samples.csv /IE/ seconds "x * 3"; done
on 5 5 cases.csv /LU/ error 1
on 15 17 samples.csv /EE/ seconds "x * 2"
on 15 17 samples.csv /EE/ calm '"false"'
same "$(changes {01..20})" ""

on 12 20 samples.csv /LU/ seconds "x * 1.5"
same "$(changes {01..20})" " 4 12 slower"
same "$(changes {20..01})" " 4 12 slower"
same "$(changes {01..13})" " 4 12 slower"
same "$(changes {01..12})" ""
same "$(changes {01..20} --threshold 2)" ""
expect 0 "4 cases of linear slower, at 1.5" "$program" history {01..20} --out page.html
contains page.html "<td>linear/si-sdc/LU/M3/dt=0.05</td>"

# What is too little for a case shows in its group, and disturbed samples do not hide it.
mkdir kept && cp -r {01..20} kept
on 6 20 samples.csv /EE/ seconds "x * 1.25"
on 3 8 samples.csv /EE/ seconds "x * (\$3 > 2 ? 1.6 : 1)"
on 3 8 samples.csv /EE/ calm "\$3 > 2 ? \"false\" : \"true\""
same "$(changes {01..11})" ""
expect 0 "1 group (preconditioner EE) slower, at 1.2" "$program" history {01..11} --out page.html
printed "from 06 on"
expect 0 '"groups": [{"name": "preconditioner EE", "folder": "06", "what": "slower"' "$program" history {01..11} --json
cp -r kept/* .

# Noisy runs before a step do not move one case from the rest, but an earlier step keeps its place.
on 12 20 samples.csv sdc-c/EE/M2 seconds "x * 1.5"
on 9 10 samples.csv sdc-c/EE/M2 seconds "x * 1.3"
on 8 20 samples.csv sdc-c/EE/M3 seconds "x * 1.5"
same "$(changes {01..20})" " 1 08 slower, 5 12 slower"
cp -r kept/* .

# The fastest samples show a step that noise hides in the medians, but do not make one alone.
for run in {2..20..2}; do on "$run" "$run" samples.csv sdc-c/EE/M2 seconds "x * (\$3 > 1 ? 1.7 : 1)"; done
on 12 20 samples.csv sdc-c/EE/M2 seconds "x * 1.5"
on 6 20 samples.csv sdc-c/EE/M3 seconds "x / (\$3 > 1 ? 1 : 1.5)"
on 6 20 samples.csv si-sdc/EE/M3 seconds "x * (\$3 > 1 ? 1.5 : 1)"
same "$(changes {01..20})" " 1 06 slower, 5 12 slower"
cp -r kept/* .

on 17 20 samples.csv /LU/ seconds "x / 1.5"
on 9 20 cases.csv sdc-c/IE/M2 error "x * 2"
on 14 20 cases.csv sdc-c/IE/M3 status '"diverged"'
sed -i '/si-sdc\/EE\/M2/d' {18..20}/fig02/cases.csv
same "$(changes {01..20})" " 1 09 changed, 4 12 slower, 1 14 diverged, 4 17 faster, 1 18 missing"

# The last good commit is that of a run which had the case, and lost samples are missed.
succeeds "$program" run fig04 --quick --set nodes=2 --out between
sed -i 's/"started": .*/"started": "2026-01-08T12:00:00Z",/; s/"commit": .*/"commit": "other",/' between/manifest.json
sed -i 's/"commit": .*/"commit": "good",/' 08/manifest.json
expect 0 '"commit_before": "good"' "$program" history 07 08 between 09 10 --json
for run in 03 04; do cp -r $run lost$run && rm lost$run/fig02/samples.csv; done
same "$(changes 01 02 lost03 lost04)" " 20 lost03 missing"

# Another machine has a course of its own, and what cannot be read is named.
sed -i 's/"cpu": "/"cpu": "Another /' {12..20}/manifest.json
echo '"' >>03/fig02/samples.csv
expect 0 "in 19 runs on 2 machines. Skipped: 3 folders." "$program" history {01..20} 04/ nowhere --out page.html
printed "skipping 03: 03/fig02/samples.csv"
same "$(changes {01..20})" " 1 09 changed, 1 14 diverged, 4 17 faster, 1 18 missing"
expect 2 "none of the folders" "$program" history nowhere --out page.html
expect 2 "needs --out" "$program" history 01

expect 0 "in 2 runs" "$program" history "$source_root"/results/baseline{,-quick} --out shipped/page.html
