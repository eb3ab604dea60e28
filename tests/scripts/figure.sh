#!/usr/bin/env bash
# All cases of one shipped experiment against their references. Every miss is printed.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

succeeds "$program" run "$1" --set samples=1 --set timed_nodes=0 --retake-budget 0 --count-budget 0 --out results
"$program" check results --strict --no-summary
