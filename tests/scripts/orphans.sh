#!/usr/bin/env bash
# A model that never returns holds nothing up, and no worker or rank outlives what started it.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

cat >loop.c <<'END'
#include <sdcdae/model.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
static int f(double t, const double *y, const double *z, double *out, void *user) {
    const char *notes = getenv("LOOP");
    FILE *file = notes && t > 0.5 ? fopen(notes, "a") : NULL;
    if (file && fprintf(file, "%d\n", getpid()) && !fclose(file))
        for (;;) pause();
    *out = -*y;
    return 0;
}
static const char *create(sdc_model *model, const char *const *values) {
    static const double one = 1;
    *model = (sdc_model){.problem = {.ny = 1, .f = f}, .y0 = &one, .t_end = 1, .dt = 0.25};
    return NULL;
}
SDC_EXPORT_MODEL("loop", "", create, {{0}});
END
cc -shared -fPIC -I"$source_root/solvers/include" loop.c -o loop.so
mkdir -p data/experiments
cp -r "$source_root"/{scripts,reference-data} data
cases=data/experiments/loop.yaml
printf 'format: 1\nname: loop\nkind: work-precision\nproblem: %s\npreconditioners: MIN-SR-S\nnodes: 2\n' "$scratch/loop.so" >$cases
# This script stays between pair and the worker.
printf '#!/bin/bash\nLOOP=%q %q "$@"\nexit $?\n' "$scratch/looping" "$program" >wrapper
chmod +x wrapper

is_alive() { grep -qs '^State:[^Z]*$' "/proc/$1/status"; }
none_is_left() {
    local process deadline=$((SECONDS + 30))
    [ -s looping ] || failed "nothing looped"
    while read -r process; do
        while is_alive "$process" && [ $SECONDS -lt $deadline ]; do sleep 0.1; done
        if is_alive "$process"; then kill -9 "$process" && failed "the process $process was left"; fi
    done <looping
    rm looping
}

# kill_when_looping COMMAND..
kill_when_looping() {
    "$@" >output 2>&1 &
    until [ -s looping ] || ! is_alive $!; do sleep 0.1; done
    { kill -9 $! && wait $!; } 2>/dev/null || true
    none_is_left
}

for ranks in 1 2; do
    export SDCDAE_RANKS=$ranks
    expect 1 "the new build cannot run it: it passed its deadline of 3 s" "$program" pair "$program" ./wrapper $cases --deadline 3
    none_is_left
    kill_when_looping "$program" pair "$program" ./wrapper $cases
    LOOP=$scratch/looping SDCDAE_DATA=$scratch/data kill_when_looping "$program" reproduce --out "on-$ranks"
done
