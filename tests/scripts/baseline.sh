#!/usr/bin/env bash
# The numbers of a whole quick run against the references, and against the shipped run, which also has
# the work counters.
# After a change that is meant to move them, run scripts/record-baseline.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

copy_of "$source_root/results/baseline-quick"
succeeds "$program" check copy

if "$program" list | grep -E '^ +(ida|rk8pd) .*not in this build' >/dev/null; then
    rm -r copy/peers copy/large
    sed -i -E '/^    "(peers|large)": \{/,/^    \},/d' copy/manifest.json
fi
names=()
for descriptor in "$source_root"/experiments/*.yaml; do
    name=$(basename "$descriptor" .yaml)
    if grep -q '^only_with_all: true' "$descriptor" || { [[ $name =~ ^(peers|large)$ ]] && [ ! -d copy/peers ]; }; then continue; fi
    names+=("$name")
done
succeeds "$program" run "${names[@]}" --quick --set samples=1 --out now
"$program" check now --strict --no-summary
"$program" compare copy now --no-times | tee compared
lacks compared "[0-9] new"
