#!/usr/bin/env bash
# The installed product, used from outside as the tutorials in docs/ describe.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

packages=$build/tests/packages # from the test of that name
mkdir unpacked
tar -xf "$packages"/*.tar.gz -C unpacked
prefix="$scratch/moved"
mv unpacked/* "$prefix"
succeeds dpkg-deb --extract "$packages"/*.deb deb
for tree in "$prefix" "$scratch/deb/usr"; do
    expect 0 "Experiments, in $tree/share/sdcdae/" "$tree/bin/sdcdae" list
    succeeds "$tree/bin/sdcdae" run fig02 --quick --out results --overwrite
    succeeds "$tree/bin/sdcdae" check results
    contains output "^fig02 +160 +0 +0$"
    contains results/fig02/cases.csv "Python 3"
    succeeds "$tree/bin/sdcdae" plot results
    succeeds "$tree/bin/sdcdae" solve --problem "$tree/share/doc/sdcdae/examples/grid.py"
    expect 0 "$tree/lib" env PYTHONPATH="$tree/lib/python3/dist-packages" "$(python_with numpy)" \
        -c "import sdcdae; print(sdcdae.__file__)"
done
expect 0 "Report: whole/report.html" "$scratch/deb/usr/bin/sdcdae" reproduce --quick --out whole
lacks whole/claims.csv "^[A-Z0-9]*,not testable here,"
same "$(find "$prefix" -name 'libsdcdae*.so' -exec nm -D --defined-only {} \; | grep -vc ' sdc_')" 0

lacks "$(find deb -name sdcdae.pc)" rpath
[ -x deb/usr/share/sdcdae/scripts/reproduce.slurm ] || failed "the package has no Slurm job"
expect 0 "--require-times" env MANWIDTH=100 man --warnings -l deb/usr/share/man/man1/sdcdae.1
lacks output "warning"
# completed WORD..: the offers for the last one.
completed() {
    COMP_WORDS=("$scratch/deb/usr/bin/sdcdae" "$@") COMP_CWORD=$#
    _sdcdae "${COMP_WORDS[0]}" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "${COMPREPLY[*]}"
}
# shellcheck source=/dev/null
source deb/usr/share/bash-completion/completions/sdcdae
same "$(completed hi)" history
same "$(completed compare a --ju)" --junit
same "$(completed solve --preconditioner MIN-SR-F)" MIN-SR-FLEX
same "$(completed run fig1)" fig10
same "$(completed check who)" whole

mkdir tutorial
cd tutorial
unpack tutorial.md
cp "$prefix/share/doc/sdcdae/examples/rk4.c" .
mkdir ../bin
ln -s "$MPIEXEC" ../bin/mpiexec
printf '#!/bin/sh\nexec "%s" "$@"\n' "$(python_with numpy)" >../bin/python3
chmod +x ../bin/python3
PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name sdcdae.pc)")
export PKG_CONFIG_PATH CMAKE_PREFIX_PATH=$prefix PATH=$prefix/bin:$scratch/bin:$PATH
export PYTHONPATH=$prefix/lib/python3/dist-packages
answer="t = 0.5: y = -0.23969127"
expect 0 "Report:" bash -e commands.sh
same "$(grep -c "$answer" ../output)" 3
contains results/manifest.json '"ranks": 2'
[ -s results/speedup/speedup.png ] || failed "no speedup plot"
[ "$(($(cat fold.py speedup.yaml | wc -l) + $(grep -nm 1 "sdcdae plot" commands.sh | cut -d: -f1)))" -le 25 ] ||
    failed "the way to the plot has more than 25 lines"

# differing FOLDER: the number of its final values that are not those of the model in C, to round-off.
differing() {
    paste -d, {"$1",results-c}/speedup/states.csv |
        awk -F, 'NR > 1 { n += ($(NF / 2) - $NF) ^ 2 > 1e-28 } END { print (NR > 30 ? n : "too few") }'
}
same "$(differing results)" 0
copy_of results
change copy/speedup/states.csv /LU/M2 value "x + 1e-13"
same "$(differing copy)" 2
contains raced/race/table.csv "^plei,0.001,rk4.so,1e-"

unpack preconditioners.md
expect 0 "Report: figures" bash -e commands.sh
contains ranked/league/table.csv "^andrews,1e-06,diagQ.csv,reached,[0-9]*,8,[0-9],6\.8"
contains ranked/league/table.csv "^reaction-diffusion,1e-06,diagQ.csv,reached,.*,5 of 7$"
contains why/contraction/table.csv "diagQ.csv/M5/[^,]*,[^,]*,1\."

cat >both.cpp <<'END'
#include <sdcdae/model.h>
#include <sdcdae/mpi.h>
int main() {
    sdc_exchange *exchange;
    return sdc_default_options().nodes != 5 ||
           sdc_exchange_create_mpi(MPI_COMM_WORLD, SDC_SHARED, &exchange, nullptr) != SDC_INVALID;
}
END
cat >>CMakeLists.txt <<'END'
enable_language(CXX)
find_package(sdcdae 1 REQUIRED COMPONENTS mpi)
add_executable(both both.cpp)
target_link_libraries(both sdcdae::mpi)
END
succeeds cmake -B build "-DMPI_C_COMPILER=$(sed -n 's/^MPI_C_COMPILER:[A-Z]*=//p' "$build/CMakeCache.txt")"
succeeds cmake --build build
succeeds build/both
