#!/usr/bin/env bash
# A whole quick run of each release passes the check, and is drawn and reported.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

# holds STATUS JQ_CONDITION: of `check --json`, which prints nothing else.
holds() {
    local status=0
    "$program" check copy --json >found 2>output || status=$?
    same "$status" "$1"
    jq -se "length == 1 and (.[0] | def claim(\$id): .claims[] | select(.id == \$id); $2)" found >/dev/null ||
        failed "not $2 in $(head -c 600 found)"
}

for folder in "$source_root"/tests/released/quick-*; do
    copy_of "$folder"
    holds 0 ".ok and .failed == 0 and .passed > 1200 and (.experiments | length) == $(find copy -name cases.csv | wc -l)"
    holds 0 '.passed == ([.experiments[].passed] | add) and claim("L1").verdict == "reproduced"'
    expect 0 "Does the paper hold?" "$program" report copy
    for number in {01..10}; do [ -s "copy/fig$number/fig$number.svg" ] || failed "$folder has no Figure $number"; done
    if [[ $folder == *-77c7881 ]]; then contains copy/fig04/fig04.gp "had no Python"; fi # the others have no such figure
done

# The first release has too few step sizes for today's rule on order. Its other claims still count.
copy_of "$source_root/tests/released/quick-1525a94"
holds 0 'claim("G1") | .verdict == "not run" and .stored == "reproduced" and (.contradicts_stored | not)'
change copy/fig03/cases.csv . step_sweeps 9
holds 1 '(.ok | not) and claim("L6").contradicts_stored'

copy_of "$source_root/tests/released/quick-1525a94"
change copy/fig02/cases.csv "sdc-c/LU/M5/dt=0.05," error 1
holds 1 '.failed == 1 and ([.experiments[].failed_cases[].case] | length == 1 and (.[0] | startswith("linear/sdc-c/LU/M5")))'
rm -r copy/fig02
holds 1 '.failed == 0 and .lost_experiments == ["fig02"]'
