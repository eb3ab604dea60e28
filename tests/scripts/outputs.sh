#!/usr/bin/env bash
# An output that the caller has opened is added to, and any other file is replaced.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

for folder in old new; do succeeds "$program" run stability --set nodes=2 --out $folder; done

# adds TEXT COMMAND..: which takes its output file last.
adds() {
    for output in /dev/stdout /dev/fd/3 log; do
        echo before >log
        { "${@:2}" $output && echo after; } >>log 3>>log 2>errors || failed "${*:2} $output"
        same "$(head -n 1 log) $(tail -n 1 log)" "before after"
        contains log "$1"
    done
    { echo before && "${@:2}" /dev/stdout && echo after; } >log 2>errors
    same "$(head -n 1 log) $(tail -n 1 log)" "before after"
    contains log "$1"

    echo before >summary
    GITHUB_STEP_SUMMARY=$scratch/summary succeeds "${@:2}" summary
    same "$(head -n 1 summary)" before
    contains summary "$1"
    succeeds "${@:2}" summary
    lacks summary "^before$"
}
adds "^#" "$program" compare old new --no-plot --markdown
adds "<testsuite" "$program" compare old new --no-plot --junit
cp "$source_root/tests/scripts/mock_build.sh" . && : >rules
adds "^#" "$program" pair ./mock_build.sh ./mock_build.sh --only hires --launches 5 --markdown
adds "</html>" "$program" history old new --out
adds "^t," "$program" solve --problem linear --output
