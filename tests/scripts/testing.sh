# shellcheck shell=bash
# For the tests beside this file. Each runs in a scratch folder of its own.
set -euo pipefail

# shellcheck disable=SC2034 # the tests use these
{
    source_root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
    build=${SDCDAE_BUILD:?run this through CTest}
    program=$build/sdcdae
    altered=$build/tests/sdcdae_altered
}
scratch=$(mktemp -d)
trap 'jobs -p | xargs -r kill -9 2>/dev/null || true; rm -rf "$scratch"' EXIT
cd "$scratch"

failed() {
    echo "FAILED at line ${BASH_LINENO[-2]}: $*"
    tail -n 40 "$scratch/output" 2>/dev/null
    exit 1
}

# expect STATUS TEXT COMMAND..: the command ends with STATUS and prints TEXT. Its output is kept.
expect() {
    local status=0
    "${@:3}" >"$scratch/output" 2>&1 </dev/null || status=$?
    [ "$status" = "$1" ] || failed "status $status, not $1, from ${*:3}"
    [ -z "$2" ] || printed "$2"
}

succeeds() { expect 0 "" "$@"; }
printed() { grep -qF -- "$1" "$scratch/output" || failed "'$1' was not printed"; }
contains() { grep -qE -- "$2" "$1" || failed "$1 does not match '$2'"; }
lacks() { ! grep -qE -- "$2" "$1" || failed "$1 matches '$2'"; }
same() { [ "$1" = "$2" ] || failed "'$1' is not '$2'"; }

# change FILE ROW_PATTERN COLUMN AWK_EXPRESSION: in which x is the old value.
change() {
    awk -F, -v OFS=, -v OFMT=%.17g -v CONVFMT=%.17g -v rows="$2" -v name="$3" \
        'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) c = i }
         NR > 1 && $0 ~ rows { x = $c; $c = '"$4"'; changed++ }
         { print } END { exit !(c && changed) }' "$1" >"$1.new" || failed "nothing to change in $1"
    mv "$1.new" "$1"
}

# python_with MODULE..: as the scripts choose it.
python_with() { bash -c 'source "$0/scripts/common.sh" && python_with "$@"' "$source_root" "$@"; }

# A fresh copy of a result folder, named "copy".
copy_of() { rm -rf copy && cp -r "$1" copy; }

# commit_to_upstream PATH..: makes "upstream" a git repository with these parts of the source.
commit_to_upstream() {
    mkdir upstream
    (cd "$source_root" && cp -r "$@" "$scratch/upstream")
    git -C upstream init -q -b main
    git -C upstream add .
    git -C upstream -c user.name=test -c user.email=test@example.invalid commit -qm "The library"
}

# Everything in a result folder that does not depend on a clock.
numbers_of() {
    cut -d, -f1-12,15- "$1"/*/cases.csv
    cut -d, -f1,3-10 "$1"/*/samples.csv
    find "$1" \( -name states.csv -o -name sweeps.csv \) | sort | xargs cat
}

# A tutorial names each file in bold before its code, and its commands are the `sh` blocks.
unpack() {
    awk '/^\*\*`.*`\*\*/ { split($0, parts, "`"); file = parts[2] }
         /^```/ { target = inside ? "" : $0 == "```sh" ? "commands.sh" : file; inside = !inside; file = ""; next }
         target { print >target }' "$source_root/docs/$1"
}
