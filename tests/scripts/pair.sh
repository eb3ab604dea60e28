#!/usr/bin/env bash
# pair's verdicts, on mock builds whose times the test sets. The test `pair_builds` has real ones.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

cat >cases.yaml <<END
format: 1
name: cases
kind: work-precision
problem: [linear, andrews]
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU]
nodes: [3, 4]
END
mkdir old new
for side in old new; do cp "$source_root/tests/scripts/mock_build.sh" $side/sdcdae; done
: >old/rules

# paired STATUS TEXT RULES [FLAG..]
paired() {
    rm -f {old,new}/launches
    printf '%b\n' "$3" >new/rules
    expect "$1" "$2" "$program" pair old/sdcdae new cases.yaml --launches 5 "${@:4}"
}
holds() { tail -n 1 output | jq --exit-status "$1" >/dev/null || failed "not $1"; }

paired 0 "Cases: 24 unchanged. Groups: 8 unchanged." "none 1"
lacks output "Round 2"

paired 1 "REGRESSION in 8 cases and " "preconditionerLU 1100" --junit out/junit.xml --markdown out/pair.md
contains output "It shows most in preconditioner LU, at 1\.(09|10). times"
contains output "^Round 2: 5 launches"
contains output "^unchanged +preconditioner IE "
contains out/pair.md "^## sdcdae pair: REGRESSION in 8 cases"
same "$(grep -c '^| slower | cases/.*/LU/' out/pair.md)" 8
same "$(xmllint --xpath 'concat(count(//testcase), " ", count(//testsuite[@name="cases"]//failure))' out/junit.xml)" "32 8"
paired 0 "No regression" "preconditionerLU 1100" --threshold 1.2
# The placement of one problem's code can do as much.
paired 0 "No regression" "linear 1065" --only linear
contains output "^inconclusive +problem linear .* below the threshold"
paired 1 "REGRESSION in 0 cases and 1 group" "preconditionerLU 1100" --threshold 1.2 --group-threshold 1.05 --only /LU/ --focus "preconditioner LU"
paired 0 "Cases: 8 faster, 16 unchanged." "preconditionerLU 900"

# No case shows this, but the groups do.
paired 1 '"regression": true, "shows_most_in": {"name": "all"' "problem 1050" --json --set problem=linear,andrews,akzo --set nodes=3
holds '.groups[] | select(.name == "all") | .verdict == "slower" and 1.04 < .low and .low < .ratio and .ratio < .high and .high < 1.06'
holds '.cases[] | select(.name == "cases/linear/sdc-c/LU/M3") | .verdict == "unchanged"'

# The default cases cover each part of the stack.
printf 'node_solverauthors 3000\nandrews*batch errs\n' >new/rules
SDCDAE_RANKS=1 expect 1 "Slower in the stack: dense algebra." "$program" pair old new --launches 5 --only stack/
contains output "^unchanged +vector mathematics .* 4 worse"
for part in FFTs messages "own code"; do contains output "^unchanged +$part .* 4 same"; done

# Neither a wild launch nor a whole unlucky round is an alarm.
paired 0 "Cases: 24 unchanged." "problem 3000 2"
paired 0 "UNDECIDED: nothing is surely worse" "preconditionerLU 1300 [1-5]"
contains output "^Round 2"

paired 1 "Cases: 8 missing, 4 diverged, 12 unchanged." "linear*LU diverges\nlinear*IE refuses\nandrews*EE crashes"
contains output "^diverged .*/LU/.* it blew up"
contains output "^missing .*/IE/.* the new build cannot run it: no such <key>"
contains output "^missing .*/EE/.* Segmentation fault"
paired 1 "4 diverged" "linear*LU diverges" --focus all
(ulimit -n 40 && paired 1 "Cases: 24 missing. Groups: 8 missing." "problem crashes")

# One killed worker is tried again, and one that loops is ended.
paired 0 "Cases: 24 unchanged." "linear*sdc-c*LU*nodes3 crashes 2"
printed "the new build ended (Segmentation fault), and is tried again"
paired 1 "Cases: 1 missing, 1 unchanged." "nodes3 loops" --only linear/sdc-c/LU --deadline 1
contains output "^missing +cases/linear/sdc-c/LU/M3 .* the new build cannot run it: it passed its deadline of 1 s"
echo "nodes3 loops" >old/rules
paired 0 "UNDECIDED" "none 1" --only linear/sdc-c/LU --deadline 1
contains output "^inconclusive +cases/linear/sdc-c/LU/M3 .* the old build cannot run it: it passed its deadline"
: >old/rules

paired 0 "UNDECIDED" "LU 2500\nLU 900 *[1357]" --focus cases/linear/sdc-c/LU/M3
printf 'LU refuses\nIE diverges\n' >old/rules
paired 0 "8 unchanged, 8 same numbers, 8 new" "none 1"
paired 2 "no case runs in both builds" "none 1" --only /LU/
: >old/rules

paired 2 "--only 'nothing' matches no timed case" "none 1" --only LU --only nothing
paired 2 "--focus 'LU' names no case or group" "none 1" --focus LU
paired 2 "a ratio above 1" "none 1" --group-threshold 0.9
expect 2 "--launches is '2'" "$program" pair old new --launches 2
expect 2 "have no timed case" "$program" pair old new stability
expect 2 "nowhere does not exist" "$program" pair old nowhere
expect 2 "is not an sdcdae program" "$program" pair old true
expect 2 "is a result folder" "$program" pair "$source_root/results/baseline" new
touch new/fails-2
paired 0 "No regression" "none 1"
touch new/fails-3
paired 3 "does not start on 1 rank" "none 1"
touch new/broken
paired 3 "this build is broken" "none 1"
