#include "machine/description.h"

#include "build_info.h"
#include "machine/topology.h"
#include "support/files.h"

#include <dlfcn.h>
#include <math.h>
#include <mpi.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

const char *build_commit(void) {
    return BUILD_COMMIT;
}

void use_one_blas_thread(void) {
    void (*set_threads)(int) = (void (*)(int))dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
    if (set_threads)
        set_threads(1);
}

static const char *cpu_field(const text_list *lines, const char *name) {
    EACH (line, *lines) {
        const char *colon = strchr(*line, ':');
        if (colon && strcmp(trimmed(copy_of(*line, (size_t)(colon - *line))), name) == 0)
            return trimmed(colon + 1);
    }
    return "";
}

/* A virtual machine may give a vague model name, so the numbers go with it. */
static const char *describe_real_cpu(void) {
    const char *path = "/proc/cpuinfo";
    text_list lines = split(exists(path) ? read_file(path, 1 << 26).bytes : "", '\n');
    if (!*cpu_field(&lines, "model name"))
        return textf("implementer %s, part %s%s", cpu_field(&lines, "CPU implementer"),
                     cpu_field(&lines, "CPU part"), cpu_field(&lines, "cpu"));
    return textf("%s (family %s, model %s, stepping %s)", cpu_field(&lines, "model name"),
                 cpu_field(&lines, "cpu family"), cpu_field(&lines, "model"),
                 cpu_field(&lines, "stepping"));
}

/* Every figure and comparison names the processor, so a pretence cannot pass for a measurement. */
const char *describe_cpu(void) {
    return textf("%s%s", is_topology_synthetic() ? "PRETENDED cores of " : "", describe_real_cpu());
}

json_t *describe_machine(void) {
    node_shape shape = shape_of_node();
    struct utsname system = {0};
    uname(&system);
    double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return json_pack(
        "{so so si si si sI sI ss so}", "cpu", json_of_text(describe_cpu()), "architecture",
        json_of_text(system.machine), "sockets", shape.sockets, "numa_nodes", shape.numa_nodes,
        "cores", shape.cores, "threads", (json_int_t)sysconf(_SC_NPROCESSORS_ONLN), "memory_gib",
        (json_int_t)round(memory / 0x1p30), "system",
        textf("%s %s", system.sysname, system.release), "host", json_of_text(system.nodename));
}

const char *describe_native_target(void) {
    return BUILD_NATIVE_TARGET;
}

const char *describe_c_library(void) {
    const char *(*version)(void) =
        (const char *(*)(void))dlsym(RTLD_DEFAULT, "gnu_get_libc_version");
    return version ? textf("glibc %s", version()) : "no glibc";
}

const char *describe_mpi(void) {
    char version[MPI_MAX_LIBRARY_VERSION_STRING];
    int length;
    MPI_Get_library_version(version, &length);
    for (char *tab = version; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    return copy_of(version, strcspn(version, ",\n"));
}

/* The file that a routine is taken from; NULL if it is linked statically. */
static const char *library_of(const char *routine) {
    Dl_info library;
    return dladdr(dlsym(RTLD_DEFAULT, routine), &library) ? absolute_path(library.dli_fname) : NULL;
}

/* Tuned libraries go by their own names, or on Debian lie in a folder of that name. */
static bool is_netlibs(const char *path) {
    static const char *const tuned[] = {"openblas", "blis", "atlas", "mkl"};
    for (size_t i = 0; path && i < COUNT_OF(tuned); i++)
        if (strstr(path, tuned[i]))
            return false;
    return path && (strstr(path, "/libblas.") || strstr(path, "/liblapack."));
}

/* OpenBLAS may be loaded and yet not be used, if another library was preloaded. */
static const char *describe_source_of(const char *routine) {
    const char *(*config)(void) = (const char *(*)(void))dlsym(RTLD_DEFAULT, "openblas_get_config");
    const char *path = library_of(routine);
    if (config &&
        (!path || strstr(path, "openblas") || same_name(path, library_of("openblas_get_config"))))
        return config();
    return !path ? "a static LAPACK"
                 : textf("%s%s", is_netlibs(path) ? "the reference " : "", file_name_of(path));
}

const char *describe_blas(void) {
    const char *lapack = describe_source_of("dgetrf_"), *blas = describe_source_of("zgemm_");
    return strcmp(lapack, blas) == 0 ? lapack : textf("%s with %s", lapack, blas);
}

const char *describe_vector_mathematics(void) {
    const char *sleef = library_of("Sleef_sincos_u35");
    return sleef ? file_name_of(sleef) : "the C library's sine and cosine";
}

bool uses_reference_blas(void) {
    return is_netlibs(library_of("zgemm_"));
}
