# shellcheck shell=bash
# Builds git revisions of this checkout in two clones, "old" and "new", so that the checkout itself
# is never touched. The clones are kept, and the next revision is built on top of the last.
# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

clones=$root/build/revisions
# This checkout's program times and judges the other two.
judge=${SDCDAE_BUILD:-$root/build}/sdcdae
# A hook or `git bisect run` may have pointed these at another repository.
unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE

is_shallow() { [ "$(git -C "$root" rev-parse --is-shallow-repository 2>/dev/null)" = true ]; }
find_commit() { git -C "$root" rev-parse --verify --quiet --end-of-options "$1^{commit}"; }

# Hosted CI clones one commit of one branch. This fetches REMOTE/BRANCH, and changes no reference.
fetch_tip() {
    is_shallow && [[ $1 == */* ]] && git -C "$root" remote | grep -qxF -- "${1%%/*}" &&
        say "Fetching $1, which this shallow clone lacks" &&
        git -C "$root" fetch --quiet --depth=1 --no-tags --refmap= "${1%%/*}" "refs/heads/${1#*/}" &&
        find_commit FETCH_HEAD
}

commit_of() {
    find_commit "$1" || fetch_tip "$1" || stop 2 "'$1' is not a revision of the repository in $root$(
        is_shallow && echo ". It is a shallow clone, and git fetch --unshallow gets the rest")"
}

# The lock lasts as long as the script.
prepare_judge() {
    mkdir -p "$clones"
    exec 9>"$clones/lock"
    flock --nonblock 9 || stop 3 "$clones is in use by another script"
    if [ -z "${SDCDAE_BUILD:-}" ]; then
        need_for_program
        build_optimised sdcdae_program
    fi
}

git_path() { (cd "$root" && realpath --canonicalize-missing "$(git rev-parse --git-path "$1")"); }

# A clone borrows all of the checkout's objects. `git clone --shared` does not do that for a shallow one.
prepare_clone() {
    git init --quiet "$1"
    git_path objects >"$1/.git/objects/info/alternates"
    rm -f "$1/.git/shallow"
    if is_shallow; then cp "$(git_path shallow)" "$1/.git/shallow"; fi
}

# check_out SIDE COMMIT. A partial clone fetches a commit's files when they are first read, which only
# the checkout can do. git may leave out a file that it cannot read and still succeed, hence the last test.
check_out() {
    local clone=$clones/$1
    git -C "$root" diff --shortstat "$(git -C "$root" hash-object -t tree /dev/null)" "$2" >/dev/null &&
        prepare_clone "$clone" && git -C "$clone" checkout --quiet --force --detach "$2" &&
        git -C "$clone" diff --quiet HEAD && return
    rm -rf "$clone"
    stop 3 "could not check out all files of $2 in $clone"
}

# build_clone SIDE: fails if what is checked out there does not build.
build_clone() {
    local folder=$clones/$1/build
    local configure=(cmake -S "$clones/$1" -B "$folder" -DSDCDAE_NATIVE="${SDCDAE_NATIVE:-ON}" -DSDCDAE_TESTS=OFF
        ${SUNDIALS_ROOT:+"-DSUNDIALS_ROOT=$SUNDIALS_ROOT"})
    say "Building $(git -C "$clones/$1" log -1 --format='%h %s')"
    "${configure[@]}" &>/dev/null || rm -rf "$folder" # another revision's cache may be to blame
    { [ -d "$folder" ] || logged "$folder/configure.log" "${configure[@]}"; } &&
        logged "$folder/build.log" cmake --build "$folder" --parallel "$(nproc)" --target sdcdae_program
}

# build_revision SIDE COMMIT
build_revision() {
    check_out "$1" "$2"
    build_clone "$1" || stop 3 "$2 does not build; $clones/$1/build has the logs"
}

# pair_clones [ARGUMENT..]
pair_clones() { "$judge" pair "$clones/old/build/sdcdae" "$clones/new/build/sdcdae" "$@"; }
