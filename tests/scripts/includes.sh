#!/usr/bin/env bash
# The suite's folders and the library's files use each other in one direction only.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

# A line "user used" for each pair of folders under $1.
uses_in() {
    (cd "$1" && grep -rE '^#include "[a-z]+/' .) |
        sed -E 's|^\./(.*)/[^/]*:#include "(.*)/[^/]*".*|\1 \2|' | awk '$1 != $2' | sort -u
}

# Prints the uses that go against the layers.
faults_in() {
    uses_in "$1" >uses
    tsort uses >/dev/null 2>&1 || echo "a circle: $(tsort uses 2>&1 >/dev/null | paste -sd' ')"
    awk 'BEGIN { split("support machine formats execution stages cli", names)
                 for (i in names) layer[names[i]] = i + 0 }
         { split($1, user, "/"); split($2, used, "/") }
         !layer[user[1]] || layer[user[1]] < layer[used[1]] { print $1 " uses " $2 ", above it" }
         user[1] == "stages" && $1 != "stages/run" && $2 ~ /^(stages\/run|execution\/(ranks|timing))/ {
             print $1 " reads files only, but uses " $2 }' uses
}

same "$(faults_in "$source_root/suite")" ""

# planted FILE HEADER FAULT
planted() {
    copy_of "$source_root/suite"
    echo "#include \"$2\"" >>"copy/$1"
    expect 0 "$3" faults_in copy
}
planted stages/plot/kinds/order.c stages/plot/plot.h "a circle"
planted stages/check/rules.c stages/run/records.h "stages/check reads files only"
planted execution/timing/job.c stages/run/folder.h "execution/timing uses stages/run, above it"

# A header and its source count as one. Only run/ may see the whole solver, which is its header.
library_faults_in() {
    (cd "$1" && grep -rE '^#include "[a-z]+/' .) |
        sed -E 's|^\./(.*)\.[a-z]+:#include "(.*)\.[a-z]+".*|\1 \2|' | awk '$1 != $2' | sort -u >uses
    grep -E '^(model|events|control|run)/' uses | tsort 2>&1 >/dev/null | sed 's/.*loop.*/a circle:/'
    awk 'BEGIN { split("base linear sweeps model events control run", names)
                 for (i in names) layer[names[i]] = i + 0 }
         { split($1, user, "/"); split($2, used, "/") }
         !layer[user[1]] || layer[user[1]] < layer[used[1]] { print $1 " uses " $2 ", above it" }' uses
    (cd "$1" && grep -rlE -- '(->|\.)(full|lanes)\b' events control run | sed 's/$/ knows the kind of sweep/') || true
}

same "$(library_faults_in "$source_root/solvers/src")" ""

# planted_in_library FILE LINE FAULT
planted_in_library() {
    copy_of "$source_root/solvers/src"
    echo "$2" >>"copy/$1"
    expect 0 "$3" library_faults_in copy
}
planted_in_library control/estimate.c '#include "control/adaptive.h"' "a circle"
planted_in_library control/estimate.c '#include "run/solver.h"' "control/estimate uses run/solver, above it"
planted_in_library control/step_size.c 'return s->full;' "knows the kind of sweep"
