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

commit_of() {
    git -C "$root" rev-parse --verify --quiet --end-of-options "$1^{commit}" ||
        stop 2 "'$1' is not a revision of the repository in $root"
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

# check_out SIDE COMMIT
check_out() {
    local clone=$clones/$1
    if [ -d "$clone/.git" ] && git -C "$clone" checkout --quiet --force --detach "$2" 2>/dev/null; then return; fi
    rm -rf "$clone"
    { git clone --quiet --shared --no-checkout "$root" "$clone" && git -C "$clone" checkout --quiet --detach "$2"; } ||
        stop 3 "could not check out $2 in $clone"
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
