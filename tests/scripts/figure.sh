#!/usr/bin/env bash
# All cases of one of the paper's figures against their references, and against the shipped baseline,
# which has cases that the references lack. Both commands print every miss.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

succeeds "$program" run "$1" --set samples=1 --set timed_nodes=0 --out results
status=0
"$program" check results --no-summary || status=1
"$program" compare "$source_root/results/baseline-quick" results --only "$1/" --common --no-times || status=1
exit $status
