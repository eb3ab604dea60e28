#!/usr/bin/env bash
# pair drives real builds, as workers and by short runs. No verdict on a time is asked of it.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

mkdir "my files" tmp
export TMPDIR=$scratch/tmp
"$program" coefficients --nodes 2 --preconditioner LU --csv >"my files/mine.csv"
cp "$build/tests/banded.so" "my files"
cat >"my files/cases.yaml" <<END
format: 1
name: cases
kind: work-precision
problem: linear
nodes: 2
groups:
  - {preconditioners: mine.csv, stop: error}
  - {problem: banded.so, t_end: 0.001}
  - {problem: reaction-diffusion, params: {nx: 16}, preconditioners: MIN-SR-S, ranks: 2, clock: [best, projected]}
END
flags=(--launches 5 --threshold 1000)

expect 0 "" "$program" pair "$program" "$build" "my files/cases.yaml" fig03 --only cases --only sdc-c/LU/M2 "${flags[@]}" --json
printed '"timed_by": "workers"'
same "$(grep -o '"old_seconds": [0-9]' output | wc -l)" 8
printed '"clock": "projected", "ranks": 1'
if [ "$("$program" list --cores)" -ge 2 ]; then printed '"clock": "measured", "ranks": 2'; fi

# As a release without workers, which does not know the key `clock` either.
cat >older <<END
#!/bin/sh
if [ "\$1" = worker ] || grep -qs clock "\$3"; then echo "sdcdae: unknown" >&2; exit 2; fi
exec "$program" "\$@"
END
chmod +x older
SDCDAE_RANKS=1 expect 0 "took turns at short runs" "$program" pair ./older "$program" "my files/cases.yaml" "${flags[@]}"
same "$(grep -cE '^[a-z]+ +cases/.* [0-9.]+ to [0-9.]+ ' output)" 2
same "$(grep -c '^new .*the old build cannot run it: unknown' output)" 2

"$program" pair "$program" "$program" --launches 1000 >output 2>&1 &
until grep -q "^Round 1" output; do sleep 0.05; done
kill $!
wait $! && failed "an interrupted pair succeeded"
printed "interrupted by signal 15"
same "$(find tmp -name 'sdcdae-*')" ""
