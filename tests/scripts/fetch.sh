#!/usr/bin/env bash
# The library alone, from a git URL: without MPI or a C++ compiler.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

commit_to_upstream CMakeLists.txt cmake solvers
mkdir user
cd user
unpack tutorial.md
cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.20)
project(fold C)
include(FetchContent)
FetchContent_Declare(sdcdae GIT_REPOSITORY "file://$scratch/upstream" GIT_TAG main)
FetchContent_MakeAvailable(sdcdae)
add_executable(fold main.c)
target_link_libraries(fold sdcdae::sdcdae)
END
succeeds env CXX=/nowhere cmake -B fetched -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON
succeeds cmake --build fetched
expect 0 "t = 0.5: y = -0.23969127" fetched/fold
grep -rq -- ' -O3' fetched/_deps/sdcdae-build/solvers/CMakeFiles/sdcdae_objects.dir/flags.make ||
    failed "the fetched library is not optimised"

# The test `regression` does not need the others.
succeeds cmake -S "$source_root" -B untested -DSDCDAE_TESTS=OFF -DSDCDAE_BASELINE=results/baseline
expect 0 "Total Tests: 1" ctest --test-dir untested -N -R regression
