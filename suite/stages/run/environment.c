#include "stages/run/environment.h"

#include "build_info.h"
#include "execution/peers/peers.h"
#include "execution/ranks/ranks.h"
#include "formats/results/results.h"
#include "machine/description.h"
#include "machine/launcher.h"
#include "support/files.h"

#include <fftw3.h>
#include <inttypes.h>

const char *fingerprint_of_file(const char *path) {
    pool_mark mark = pool_now();
    buffer file = read_file(path, SIZE_MAX / 4);
    uint64_t hash = hash_of(file.bytes, file.length);
    pool_release(mark);
    return textf("%016" PRIx64, hash);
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

static json_t *describe_placement(void) {
    json_t *sockets = json_array(), *numa_nodes = json_array();
    for (int rank = 0; rank < the_ranks()->size; rank++) {
        core_location at = the_ranks()->placements[rank].location;
        json_array_append_new(sockets, json_integer(at.socket));
        json_array_append_new(numa_nodes, json_integer(at.numa_node));
    }
    return json_pack("{so so}", "sockets", sockets, "numa_nodes", numa_nodes);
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
                              {"vector_mathematics", describe_vector_mathematics()},
                              {"c_library", describe_c_library()},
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
    if (the_ranks()->placements) /* a worker on one rank has none */
        add_hosts(environment);
    if (the_ranks()->measurable > 1)
        json_object_set_new(environment, "placement", describe_placement());
    return environment;
}
