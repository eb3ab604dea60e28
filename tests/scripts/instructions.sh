#!/usr/bin/env bash
# Counts of instructions repeat, and 3% more work is an alarm on any machine that counts alike.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

cat >cases.yaml <<END
format: 1
name: cases
kind: work-precision
problem: [linear, andrews]
t_end: 0.003
preconditioners: [IE, LU]
nodes: 3
samples: 1
END
slowed=$build/tests/sdcdae_slowed
counted() { succeeds "$slowed" run "${@:2}" --retake-budget 0 --count-budget 100 --out "$1"; }
count_of() { tail -n +2 "$1/cases/cases.csv" | grep -- "$2" | sed 's/.*,//'; }

counted first cases.yaml
if grep -q "AVX-512 throughout" output; then exit 77; fi
printed "Counted the instructions of 4 of 4 cases"
counted second cases.yaml --set preconditioners=EE,LU,IE
for id in {linear,andrews}.*/{IE,LU}/; do
    awk -v a="$(count_of first "$id")" -v b="$(count_of second "$id")" 'BEGIN { exit !(a > 1000 && (a - b) ^ 2 <= (a / 1000) ^ 2) }' ||
        failed "the counts of $id differ by over 0.1%"
done

# The budget holds for a model that is slow to load, here for ever under the counter.
cat >slow.c <<'END'
#include <stdio.h>
#include <string.h>
#include <unistd.h>
__attribute__((constructor)) static void wait_in_a_worker(void) {
    char line[4096];
    size_t length = fread(line, 1, sizeof line, fopen("/proc/self/cmdline", "r"));
    while (memmem(line, length, "\0worker", 7)) pause();
}
END
cc -D_GNU_SOURCE -shared -fPIC -I"$source_root/solvers/include" "$source_root/examples/banded.c" slow.c -lm -o slow.so
expect 0 "a larger --count-budget counts more" timeout 300 "$program" run cases.yaml --set problem=./slow.so --set params.cells=10 \
    --retake-budget 0 --count-budget 1 --out slow

# A turn is two or three instructions.
EXTRA_TURNS=$(($(count_of first "andrews.*/LU/") * 3 / 200)) SLOWED=LU counted more cases.yaml
sed -i 's/"cpu": "/"cpu": "Another /' {more,second}/manifest.json
compared() { expect "$1" "$2" "$program" compare "${@:3}" --no-plot; }
compared 0 "Instructions were counted alike in 4 cases" first second --common
compared 1 "2 slower, 2 same numbers" first more
contains output "^slower .*andrews.*/LU/.* [34]\.[0-9]% more instructions"
compared 0 "2 faster" more first
compared 0 "3 same numbers" first more --only andrews --only IE --instruction-threshold 1.1
compared 0 "4 same numbers" first more --no-times

for key in compiler architecture counted_path; do
    copy_of more
    sed -i "s/\"$key\": \"/&another /" copy/manifest.json
    compared 0 "Counts of instructions do not decide, because they were counted with" first copy
done
succeeds "$program" run cases.yaml --quick --out uncounted
same "$(count_of uncounted linear | tr -d '\n')" ""
copy_of first
change copy/cases/cases.csv LU instructions -1
compared 2 "instructions must be a positive number" first copy

# The history of counts runs across machines, and a single run is no change.
cp -r more more2
day=0
for run in first second more more2; do sed -i "s/\"started\": .*/\"started\": \"2026-01-0$((++day))\",/" $run/manifest.json; done
expect 0 "2 cases of linear, andrews slower" "$program" history first second more more2 --out page.html
printed "times the instructions, from more on"
printed "in 4 runs on 2 machines"
expect 0 "No lasting change" "$program" history first second more --out page.html
