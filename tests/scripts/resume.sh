#!/usr/bin/env bash
# Runs survive kills and full disks, and unlike runs are not mixed.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

command=("$program" run fig02 fig03 --quick --set "nodes=2,3" --set conditions=ranks --set samples=9 --out)
succeeds "${command[@]}" whole
numbers_of whole >expected

# Every visible file is complete at any moment.
assert_whole() {
    local file
    while read -r file; do
        [[ -s $file && -z $(tail -c 1 "$file") ]] || failed "$file is half written"
    done < <(find "$1" -type f -not -name '.*')
}

journal_size() { cat "$1"/*/.journal 2>/dev/null | wc -c || true; }

# interrupt SIGNAL DIR BYTES: once the journals have grown to BYTES. Waiting on the work done, and
# not on the clock, makes the kill land on any machine.
interrupt() {
    "${command[@]}" "$2" --resume >output 2>&1 &
    while kill -0 $! 2>/dev/null && [ "$(journal_size "$2")" -lt "$3" ]; do :; done
    kill "-$1" $! 2>/dev/null || true
    status=0
    wait $! 2>/dev/null || status=$?
}

RANDOM=4
total=$(cat whole/*/samples.csv | wc -c)
landed=0
for ((kill = 0; kill < 20; kill++)); do
    folder=killed-$((kill / 4))
    interrupt KILL $folder $((total * (kill % 4 * 100 + RANDOM % 100) / 500 + 1))
    if [ "$status" = 137 ]; then landed=$((landed + 1)); fi
    assert_whole $folder
    if ((kill % 4 == 3)); then
        succeeds "${command[@]}" $folder --resume
        numbers_of $folder | cmp - expected
    fi
done
echo "$landed of 20 kills hit a live run"
[ "$landed" -gt 0 ] || failed "no kill hit a live run"

interrupt TERM terminated $((total / 3))
same "$status" 3
same "$(wc -l <terminated/fig03/cases.csv)" 21
expect 2 "other settings" "${command[@]}" terminated --set k_max=3
expect 2 "build was" "$altered" "${command[@]:1}" terminated
copy_of terminated
sed -i 's/"host": "/"host": "another-/' copy/manifest.json
expect 2 "machine.host was" "${command[@]}" copy
succeeds "${command[@]}" copy --any-host
expect 2 "still going" flock terminated/.lock "${command[@]}" terminated
expect 0 "resuming" "${command[@]}" terminated
numbers_of terminated | cmp - expected

# A limit on the size of files fails writes as a full disk does.
expect 3 "the same command resumes" bash -c 'ulimit -f 60; exec "$@"' - "${command[@]}" full
assert_whole full
expect 0 "resuming" "${command[@]}" full
numbers_of full | cmp - expected

before=$(cat whole/*/samples.csv)
expect 2 "already holds these results" "${command[@]}" whole
same "$(cat whole/*/samples.csv)" "$before"
succeeds "${command[@]}" whole --overwrite --set k_max=3
contains whole/fig02/descriptor.yaml "k_max: 3"
