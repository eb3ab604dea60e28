#!/usr/bin/env bash
# The one command, on a data folder with two small experiments.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

mkdir -p data/experiments
cp -r "$source_root"/{scripts,reference-data} data
cp "$source_root"/experiments/{fig02,stability}.yaml data/experiments
export SDCDAE_DATA=$scratch/data SDCDAE_RANKS=2

expect 0 "Report: results/2" "$program" reproduce --quick
same "$(grep -cv '^  \|warning' output)" "$(grep -cE '^(== |Cases |The paper|Their|Why|Does|The gain|With tuned|Beside|Report)' output)"
contains results/*/run.log "^finished in"
contains results/*/manifest.json '"ranks": 2'
[ -s "$(echo results/*/fig02/fig02.png)" ] || failed "no figure"

# Again in the same folder it keeps the results. A miss still gets its report.
folder=$(echo results/*)
change "$folder/fig02/cases.csv" "sdc-c/LU/M5/dt=0.05," error 1
rm "$folder/report.html"
expect 1 "MISS fig02" "$program" reproduce --quick --out "$folder"
contains "$folder/report.html" "1 miss"

expect 2 "must not be mixed" "$program" reproduce --out "$folder"
expect 2 "SDCDAE_RANKS is 'two'" env SDCDAE_RANKS=two "$program" reproduce
expect 3 "cannot start nowhere" env SDCDAE_LAUNCHER="nowhere -x" "$program" reproduce
expect 2 "without a launcher" "$MPIEXEC" -n 2 "$program" reproduce

# SIGTERM reaches the run, which keeps its work.
SDCDAE_RANKS=1 "$program" reproduce --out stopped >output 2>&1 &
until [ -s stopped/fig02/.journal ] || ! kill -0 $! 2>/dev/null; do sleep 0.01; done
kill $!
wait $! && failed "it was not stopped"
printed "the same command resumes"
