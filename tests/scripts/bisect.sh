#!/usr/bin/env bash
# scripts/regression and scripts/bisect, on a history whose commits build mocks of the program.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

mkdir "a checkout" && cd "a checkout"
cp -r "$source_root/scripts" .
cp "$source_root/tests/scripts/mock_build.sh" sdcdae
cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.20)
project(mock NONE)
add_custom_target(sdcdae_program COMMAND sh ${PROJECT_SOURCE_DIR}/make.sh ${PROJECT_SOURCE_DIR} VERBATIM)
END
cat >make.sh <<'END'
rm -f broken
case $(cat "$1/state") in
unbuildable) exit 1 ;;
broken) touch broken ;;
esac
cp "$1/sdcdae" "$1/rules" .
END
echo build >.gitignore
printf 'format: 1\nname: cases\nkind: work-precision\nproblem: linear\npreconditioners: [IE, LU]\nnodes: 2..5\n' >cases.yaml
git init --quiet

# commit TAG STATE RULES
commit() {
    echo "$2" >state
    printf '%b\n' "$3" >rules
    git add --all
    git -c user.name=test -c user.email=test@example.invalid -c commit.gpgSign=false commit --quiet --allow-empty -m "$1"
    git -c tag.gpgSign=false tag "$1"
}
# The first that git tries does not build, and pair fails on its neighbours. IE's slowdown is smaller.
commit start fine "none 1"
commit smaller fine "IE 1060"
commit broken broken "IE 1060"
commit unbuildable unbuildable "IE 1060"
commit also-broken broken "IE 1060"
commit good fine "IE 1060"
commit culprit fine "IE 1060\nLU 1200"
commit last fine "IE 1060\nLU 1200"
echo "work in hand" >state
cases=(cases.yaml --launches 5)

expect 0 "The regression came with $(git rev-parse culprit) culprit" scripts/bisect start last "${cases[@]}" --threshold 1.05
printed "It shows most in preconditioner LU"
contains build/revisions/new/.git/BISECT_LOG "^# skip: .* unbuildable"
contains build/revisions/new/.git/BISECT_LOG "^# skip: .*broken"
same "$(grep '^# bad' build/revisions/new/.git/BISECT_LOG | grep -cvE ' (last|culprit)$')" 0
expect 0 "came with $(git rev-parse culprit)" scripts/bisect good culprit "${cases[@]}"
expect 1 "is no worse than" scripts/bisect culprit last "${cases[@]}"
expect 2 "not an ancestor" scripts/bisect last start

commit hidden unbuildable "IE 1060\nLU 1500"
commit shown fine "IE 1060\nLU 1500"
expect 3 "the commit cannot be told" scripts/bisect last shown "${cases[@]}"

# Neither a crash nor noise may pass for good or bad, and a divergence is found like a slowdown.
commit crashing fine "LU crashes"
commit mended fine "LU 1500"
commit slowed fine "LU 2000"
commit noisy fine "LU 2500\nLU 1400 *[1357]"
commit diverging fine "LU diverges"
commit final fine "LU diverges"
commit revived fine "LU 2000"
expect 0 "came with $(git rev-parse slowed)" scripts/bisect shown slowed "${cases[@]}" --only LU --markdown /dev/stdout
expect 0 "came with $(git rev-parse diverging)" scripts/bisect mended final "${cases[@]}"
expect 0 "came with $(git rev-parse slowed)" scripts/bisect mended revived "${cases[@]}" --only LU/M3
contains build/revisions/new/.git/BISECT_LOG "^# skip: .* noisy"

echo "work in hand" >state
expect 1 "REGRESSION in 4 cases" scripts/regression good last "${cases[@]}" --junit junit.xml
contains junit.xml "<failure"
expect 0 "No regression" scripts/regression last good "${cases[@]}"
expect 3 "does not build" scripts/regression start unbuildable
expect 2 "'nowhere' is not a revision" scripts/regression start nowhere
expect 2 "not a result folder" scripts/regression start
same "$(cat state) $(git describe --tags)" "work in hand revived"

# The clones that hosted CI makes: shallow with both branches or with one, and without files' contents.
git branch --quiet before good
git branch --quiet after last
git config uploadpack.allowFilter true
upstream=file://$PWD
for kind in "--depth=1 --no-single-branch" --depth=1 --filter=blob:none --filter=tree:0; do
    cd "$scratch" && rm -rf hosted
    # shellcheck disable=SC2086 # it may be two flags
    git clone --quiet $kind --branch after "$upstream" hosted
    cd hosted
    references=$(git for-each-ref)
    expect 1 "REGRESSION in 4 cases" scripts/regression origin/before HEAD "${cases[@]}"
    same "$(cat build/revisions/old/rules)" "IE 1060"
    same "$(git for-each-ref)" "$references"
    if [[ $kind == --depth* ]]; then expect 2 "git fetch --unshallow" scripts/regression HEAD~1 HEAD; fi
done
expect 0 "came with $(git rev-parse culprit)" scripts/bisect start last "${cases[@]}" --threshold 1.05
git remote set-url origin "$scratch/gone"
expect 3 "could not check out all files" scripts/regression noisy HEAD "${cases[@]}"
