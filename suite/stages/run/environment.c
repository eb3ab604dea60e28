#include "stages/run/environment.h"

#include "build_info.h"
#include "execution/peers/peers.h"
#include "execution/ranks/ranks.h"
#include "formats/results/results.h"
#include "machine/launcher.h"
#include "support/files.h"

#include <dlfcn.h>
#include <fftw3.h>
#include <inttypes.h>
#include <math.h>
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

const char *fingerprint_of_file(const char *path) {
    pool_mark mark = pool_now();
    buffer file = read_file(path, SIZE_MAX / 4);
    uint64_t hash = hash_of(file.bytes, file.length);
    pool_release(mark);
    return textf("%016" PRIx64, hash);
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
const char *describe_cpu(void) {
    const char *path = "/proc/cpuinfo";
    text_list lines = split(exists(path) ? read_file(path, 1 << 26).bytes : "", '\n');
    if (!*cpu_field(&lines, "model name"))
        return textf("implementer %s, part %s%s", cpu_field(&lines, "CPU implementer"),
                     cpu_field(&lines, "CPU part"), cpu_field(&lines, "cpu"));
    return textf("%s (family %s, model %s, stepping %s)", cpu_field(&lines, "model name"),
                 cpu_field(&lines, "cpu family"), cpu_field(&lines, "model"),
                 cpu_field(&lines, "stepping"));
}

static json_t *describe_machine(void) {
    struct utsname system = {0};
    uname(&system);
    double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return json_pack(
        "{so so sI sI ss so}", "cpu", json_of_text(describe_cpu()), "architecture",
        json_of_text(system.machine), "threads", (json_int_t)sysconf(_SC_NPROCESSORS_ONLN),
        "memory_gib", (json_int_t)round(memory / 0x1p30), "system",
        textf("%s %s", system.sysname, system.release), "host", json_of_text(system.nodename));
}

const char *describe_mpi(void) {
    char version[MPI_MAX_LIBRARY_VERSION_STRING];
    int length;
    MPI_Get_library_version(version, &length);
    for (char *tab = version; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    return copy_of(version, strcspn(version, ",\n"));
}

static const char *describe_blas(void) {
    const char *(*config)(void) = (const char *(*)(void))dlsym(RTLD_DEFAULT, "openblas_get_config");
    Dl_info library;
    if (config)
        return config();
    if (!dladdr(dlsym(RTLD_DEFAULT, "dgetrf_"), &library))
        return "a static LAPACK";
    return file_name_of(absolute_path(library.dli_fname));
}

/* Tuned libraries go by their own names, or on Debian lie in a folder of that name. */
bool uses_reference_blas(void) {
    static const char *const tuned[] = {"openblas", "blis", "atlas", "mkl"};
    Dl_info library;
    if (!dladdr(dlsym(RTLD_DEFAULT, "zgemm_"), &library))
        return false;
    const char *path = absolute_path(library.dli_fname);
    for (size_t i = 0; i < COUNT_OF(tuned); i++)
        if (strstr(path, tuned[i]))
            return false;
    return strncmp(file_name_of(path), "libblas.", strlen("libblas.")) == 0;
}

static const char *describe_exchange_cost(void) {
    return the_ranks()->measurable >= 2
               ? EXCHANGE_COST_MEASURED
               : "not measured, for want of two ranks on cores of their own";
}

static const char *describe_shared_exchange(void) {
    int most = the_ranks()->size < SDC_MAX_NODES ? the_ranks()->size : SDC_MAX_NODES;
    if (most == 1)
        return NULL;
    if (the_ranks()->sharing_memory == 1)
        return "allgather";
    return the_ranks()->sharing_memory == most
               ? "shared"
               : textf("shared on up to %d ranks, allgather on more", the_ranks()->sharing_memory);
}

/* `spread` says what the hosts are without naming them, and is null for a single one. */
static void add_hosts(json_t *environment) {
    json_t *hosts = json_array();
    buffer layout = {0};
    for (int rank = 0; rank < the_ranks()->size; rank++) {
        const placement *here = &the_ranks()->placements[rank];
        size_t ranks = 0, earlier = 0;
        for (int other = 0; other < the_ranks()->size; other++) {
            ranks += same_host(here, &the_ranks()->placements[other]);
            earlier += same_host(here, &the_ranks()->placements[other]) && other < rank;
        }
        if (earlier > 0)
            continue;
        json_array_append_new(hosts, json_of_text(here->host));
        append_item(&layout, " + ", textf("%s on %s", number_and_noun(ranks, "rank"), here->cpu));
    }
    json_object_set_new(environment, "hosts", hosts);
    json_object_set_new(environment, "spread",
                        json_array_size(hosts) > 1 ? json_of_text(contents(&layout)) : json_null());
    json_object_set_new(environment, "jobs",
                        job_id() ? json_pack("[o]", json_of_text(job_id())) : json_array());
}

json_t *describe_environment(bool quick) {
    static const char *const isas[] = {"portable", "avx2", "avx512"};
    const char *texts[][2] = {{"version", sdc_version()},
                              {"commit", BUILD_COMMIT},
                              {"build", fingerprint_of_file("/proc/self/exe")},
                              {"compiler", BUILD_COMPILER},
                              {"flags", BUILD_FLAGS},
                              {"vector_instructions", isas[sdc_best_isa()]},
                              {"mpi", describe_mpi()},
                              {"blas", describe_blas()},
                              {"fftw", fftw_version},
                              {"ida", ida_description()},
                              {"gsl", gsl_description()},
                              {"binding", the_ranks()->binding},
                              {"shared_cores", the_ranks()->sharing},
                              {"shared_exchange", describe_shared_exchange()},
                              {"exchange_cost", describe_exchange_cost()}};
    json_t *environment = json_pack("{si so si si sb}", "format", RESULTS_FORMAT, "machine",
                                    describe_machine(), "ranks", the_ranks()->size,
                                    "measurable_ranks", the_ranks()->measurable, "quick", quick);
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        json_object_set_new(environment, texts[i][0],
                            texts[i][1] ? json_of_text(texts[i][1]) : json_null());
    add_hosts(environment);
    return environment;
}
