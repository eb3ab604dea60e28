#!/usr/bin/env bash
# Stands in for a build in `sdcdae pair`, with times that hang on no clock. They scatter by 1%.
# A copy of it reads its rules from "rules" in its own folder. Each line is PATTERN ACTION, for the
# cases whose descriptors match. An action is a time in ms, "diverges", "refuses", "crashes", "loops" or "errs".
# A third word limits the rule to the launches whose numbers match it.
here=${0%/*}
if [ "$1" = --version ]; then echo "sdcdae mock" && exit; fi
if [ -e "$here/broken" ]; then echo "sdcdae: this build is broken" >&2 && exit 3; fi

# A file fails-N stops the Nth start. The first is to see what it is, and has the number 0.
launch=0
if [ -e "$here/launches" ]; then read -r launch <"$here/launches"; fi
echo $((launch + 1)) >"$here/launches"
if [ -e "$here/fails-$launch" ]; then exit 1; fi
RANDOM=$launch$(wc -c <"$here/rules")

answer() { echo "noise from a problem; sdcdae-answer {$1}"; }

# shellcheck disable=SC2053 # the rules are patterns
load() {
    local pattern its_action launches
    action=1000
    while read -r pattern its_action launches; do
        if [[ ${1//[ :]/} == *$pattern* && $launch == ${launches:-*} ]]; then action=$its_action; fi
    done <"$here/rules"
    case $action in
    diverges) answer '"status": "diverged", "message": "it blew up", "sweeps": 3' ;;
    refuses) answer '"error": "no such <key>"' ;;
    loops) sleep 1000 ;;
    errs) action=1000 && answer '"status": "ok", "message": "", "sweeps": 10, "solution_error": 1e-5' ;;
    *) answer '"status": "ok", "message": "", "sweeps": 10, "solution_error": 1e-6' ;;
    esac
}

while read -r request; do
    case $request in
    *'"describe"'*) answer '"environment": {"commit": "mock"}' ;;
    *'"load"'*) load "$request" ;;
    *)
        if [ "$action" = crashes ]; then kill -SEGV $$; fi
        answer "\"seconds\": $((action * (990 + RANDOM % 21)))e-6, \"lost\": 0"
        ;;
    esac
done
