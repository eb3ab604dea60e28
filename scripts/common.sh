# shellcheck shell=bash
# Set-up, building and launching, for the scripts beside this file.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
may_install=true
export OPENBLAS_NUM_THREADS=1
if [ "$(id -u)" = 0 ]; then
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi

say() { printf '== %s\n' "$*" >&2; }

# stop STATUS MESSAGE
stop() {
    printf '%s: %s\n' "${0##*/}" "$2" >&2
    exit "$1"
}

# Prints the comment at the head of the calling script.
usage() { sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"; }

has_command() { command -v "$1" >/dev/null; }
# It may itself include a header that is on no default path, as SUNDIALS 7 does mpi.h.
has_header() { printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$1" | "${CC:-cc}" -E -x "${2:-c}" - >/dev/null 2>&1; }
has_library() { echo 'int main(void) { return 0; }' | "${CC:-cc}" -x c - "-l$1" -o /dev/null 2>/dev/null; }
has_module() { pkg-config --exists "$1" 2>/dev/null; }

# python_with MODULE..: prints the first Python that has them and that the program can load.
python_with() {
    local python candidates=(python3 /usr/bin/python3)
    if [ -n "${SDCDAE_PYTHON:-}" ]; then candidates=("$SDCDAE_PYTHON"); fi
    for python in "${candidates[@]}"; do
        if "$python" "$root/python/sdcdae/_locate.py" >/dev/null 2>&1 &&
            "$python" -c "import $(IFS=, && echo "$*")" 2>/dev/null; then
            command -v "$python" && return
        fi
    done
    return 1
}

has_python_headers() {
    local python
    python=$(python_with sysconfig) &&
        [ -e "$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')/Python.h" ]
}

# Whether the thing that a Debian package provides is here, from that package or from anywhere else.
is_present() {
    case $1 in
    gcc) has_command "${CC:-cc}" ;;
    g++) has_command "${CXX:-c++}" ;;
    libc6-dev) has_header stdio.h ;;
    libopenmpi-dev) has_command mpicc || [ -n "${MPI_HOME:-}${CRAY_MPICH_DIR:-}" ] ;;
    openmpi-bin) has_command mpiexec || has_command srun ;;
    libopenblas-dev) has_library openblas || has_library flexiblas || [ -n "${MKLROOT:-}" ] ;;
    libfftw3-dev) has_module fftw3 ;;
    libyaml-dev) has_module yaml-0.1 ;;
    libjansson-dev) has_module jansson ;;
    libhwloc-dev) has_module hwloc ;;
    zlib1g-dev) has_header zlib.h ;;
    libcmocka-dev) has_module cmocka ;;
    libsleef-dev) has_module sleef ;;
    libgsl-dev) has_header gsl/gsl_odeiv2.h ;;
    libsundials-dev) has_header ida/ida.h || [ -n "${SUNDIALS_ROOT:-}" ] ;;
    r-cran-desolve) [ -e "${SDCDAE_DESOLVE:-/usr/lib/R/site-library/deSolve/libs/deSolve.so}" ] ;;
    libsuperlu-dev) has_library superlu ;;
    libsuitesparse-dev) has_library amd ;;
    libbenchmark-dev) has_module benchmark || has_header benchmark/benchmark.h c++ ;;
    python3-dev) has_python_headers ;;
    python3-venv) python_with ensurepip >/dev/null ;;
    python3-*) python_with "${1#python3-}" >/dev/null ;;
    texlive-latex-base) has_command pdflatex ;;
    gnuplot-nox) has_command gnuplot ;;
    fonts-liberation) compgen -G '/usr/share/fonts/*/liberation*' >/dev/null ;;
    locales) [ -e /usr/share/i18n/locales/de_DE ] ;;
    time) [ -x /usr/bin/time ] ;;
    dpkg-dev) has_command dpkg-shlibdeps ;;
    util-linux) has_command taskset ;;
    man-db) has_command man ;;
    libxml2-utils) has_command xmllint ;;
    slurm-wlm) has_command slurmctld ;;
    iproute2) has_command ip ;;
    gcc-powerpc64le-linux-gnu) has_command powerpc64le-linux-gnu-gcc ;;
    libc6-dev-ppc64el-cross) CC=powerpc64le-linux-gnu-gcc has_header stdio.h ;;
    binutils) has_command nm ;;
    mpich) has_command mpiexec.mpich ;;
    libmpich-dev) has_command mpicc.mpich && compgen -G '/usr/include/*/mpich/mpi.h' >/dev/null ;;
    liblapack-dev) compgen -G '/usr/lib/*/lapack/liblapack.so' >/dev/null ;;
    libclang-rt-dev) compgen -G "$(clang -print-resource-dir 2>/dev/null)/lib/*/libclang_rt.fuzzer*" >/dev/null ;;
    *) has_command "$1" ;;
    esac
}

# logged LOG COMMAND..: keeps the command's output in LOG, and shows its end if the command fails.
logged() {
    local log=$1
    shift
    mkdir -p "$(dirname "$log")"
    "$@" >"$log" 2>&1 && return
    tail -n 40 "$log" >&2
    return 1
}

# Leaves out those that this release of the system does not have.
apt_install_available() {
    local available=() package
    "${as_root[@]}" apt-get update -q || return 1
    for package in "$@"; do
        if apt-cache show "$package" >/dev/null 2>&1; then available+=("$package"); fi
    done
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -q -y --no-install-recommends "${available[@]}"
}

apt_install() {
    local as_root=()
    if [ "$(id -u)" != 0 ]; then
        has_command sudo || return 1
        as_root=(sudo)
    fi
    say "Installing with ${as_root[*]:+sudo }apt-get: $*"
    logged "$root/build/install.log" apt_install_available "$@"
}

list_missing() {
    local package
    for package in "$@"; do is_present "$package" || echo "$package"; done
}

# need PACKAGE..: installs those that are missing where it may, and otherwise names them.
need() {
    local missing
    mapfile -t missing < <(list_missing "$@")
    if [ ${#missing[@]} -gt 0 ] && $may_install && has_command apt-get; then
        apt_install "${missing[@]}" || say "Could not install them; $root/build/install.log has apt's output"
        mapfile -t missing < <(list_missing "${missing[@]}")
    fi
    # Any LAPACK will do in its place, and `sdcdae reproduce` warns of a slow one.
    if [[ " ${missing[*]} " == *" libopenblas-dev "* ]] && has_library lapack; then
        mapfile -t missing < <(printf '%s\n' "${missing[@]}" | grep -vx libopenblas-dev)
    fi
    if [ ${#missing[@]} -gt 0 ]; then
        say "Not found, by their Debian names: ${missing[*]}"
        say "Going on with what is here; docs/install.md says which of them are optional"
    fi
}

# need_for_program [PACKAGE..]
need_for_program() {
    need gcc g++ libc6-dev make cmake pkg-config libopenmpi-dev openmpi-bin libopenblas-dev libfftw3-dev \
        libyaml-dev libjansson-dev libhwloc-dev zlib1g-dev libbenchmark-dev gnuplot-nox fonts-liberation \
        libsuperlu-dev libsuitesparse-dev libsleef-dev libgsl-dev libsundials-dev python3-dev python3-numpy "$@"
}

# shellcheck disable=SC2120 # its arguments are optional
need_for_tests() {
    need_for_program libcmocka-dev git locales dpkg-dev file binutils util-linux man-db libxml2-utils \
        valgrind jq r-cran-desolve python3-scipy python3-venv texlive-latex-base "$@"
}

# configure DIR [CMAKE_OPTION..]
configure() {
    local python
    python=$(python_with sys) || true
    logged "$1/configure.log" cmake -S "$root" -B "$@" ${python:+"-DPython3_EXECUTABLE=$python"} ||
        stop 3 "CMake could not configure $1; $1/configure.log has all of its output"
}

# compile DIR [TARGET..]
compile() {
    local folder=$1
    shift
    say "Building in $folder"
    logged "$folder/build.log" cmake --build "$folder" --parallel "$(nproc)" ${1:+--target "$@"} ||
        stop 3 "the build failed; $folder/build.log has all of its output"
}

# The optimised build in build/, with the tests if cmocka is there. build_optimised [TARGET..]
# shellcheck disable=SC2120 # its arguments are optional
build_optimised() {
    local tests=OFF
    if has_module cmocka; then tests=ON; fi
    configure "$root/build" -DSDCDAE_NATIVE="${SDCDAE_NATIVE:-ON}" -DSDCDAE_TESTS=$tests \
        ${SUNDIALS_ROOT:+"-DSUNDIALS_ROOT=$SUNDIALS_ROOT"}
    compile "$root/build" "$@"
}

# launch BUILD_DIR RANKS COMMAND..: under the launcher of the build's MPI, or $SDCDAE_LAUNCHER.
# The program binds its own ranks, within the cores that it was given.
launch() {
    local launcher ranks=$2
    if [ -n "${SDCDAE_LAUNCHER:-}" ]; then
        read -ra launcher <<<"$SDCDAE_LAUNCHER"
    else
        launcher=("$(sed -n 's/^MPIEXEC_EXECUTABLE:[A-Z]*=//p' "$1/CMakeCache.txt")")
    fi
    shift 2
    if [ "$ranks" = 1 ]; then
        "$@"
    else
        has_command "${launcher[0]}" || stop 3 "no MPI launcher was found; set SDCDAE_LAUNCHER"
        OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none \
            "${launcher[@]}" -n "$ranks" "$@" --ranks "$ranks"
    fi
}

# A rank for each core, up to the largest M of the experiments.
default_ranks() {
    local cores
    cores=$("$1" list --cores)
    echo "${SDCDAE_RANKS:-$((cores < 16 ? cores : 16))}"
}

# For LD_PRELOAD: Debian's reference BLAS and LAPACK.
reference_blas() { echo /usr/lib/*/blas/libblas.so.3 /usr/lib/*/lapack/liblapack.so.3; }

# busy_loop SECONDS_OFF: takes a core for 5 s at a time, for trials on a busy machine.
busy_loop() {
    while sleep "$1"; do timeout 5 bash -c 'while :; do :; done' || true; done
}
