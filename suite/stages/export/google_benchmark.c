/* A case is a benchmark, and the samples behind its time are the repetitions. */
#include "stages/export/google_benchmark.h"

#include "formats/results/readings.h"

#include <math.h>
#include <string.h>

static const double nanoseconds_a_second = 1e9;

typedef struct {
    json_t *entries;
    export_form form;
    size_t family, instance; /* of the case in hand: its experiment's number, and its own in that */
    const char *name;
    const result *result;
    size_t repetitions;
} exporter;

/* Only wall time is measured, so it stands in for the processor's. */
static json_t *add_entry(const exporter *x, const char *name, const char *type, double iterations,
                         double time) {
    json_t *entry = json_pack("{so sI sI so ss sI si sI so so ss so}", "name", json_of_text(name),
                              "family_index", (json_int_t)x->family, "per_family_instance_index",
                              (json_int_t)x->instance, "run_name", json_of_text(x->name),
                              "run_type", type, "repetitions", (json_int_t)x->repetitions,
                              "threads", 1, "iterations", (json_int_t)iterations, "real_time",
                              json_of_number(time), "cpu_time", json_of_number(time), "time_unit",
                              "ns", "label", json_of_text(cell(x->result->row, "clock")));
    json_array_append_new(x->entries, entry);
    return entry;
}

static void add_counters(json_t *entry, const result *r) {
    static const char *const columns[] = {"error", "steps", "sweeps", "ranks", "instructions"};
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        if (isfinite(newer_value_of(r, columns[i])))
            json_object_set_new(entry, columns[i], json_real(value_of(r, columns[i])));
}

static json_t *add_aggregate(const exporter *x, const char *statistic, double value,
                             const char *unit) {
    json_t *entry = add_entry(x, textf("%s_%s", x->name, statistic), "aggregate",
                              (double)x->repetitions, value);
    json_object_update(entry,
                       json_pack("{ss ss}", "aggregate_name", statistic, "aggregate_unit", unit));
    return entry;
}

static void add_aggregates(const exporter *x, const number_list *times) {
    double mean = mean_of(times);
    double deviation =
        times->count > 1 ? sqrt(squared_deviations(times) / (double)(times->count - 1)) : 0;
    add_counters(add_aggregate(x, "mean", mean, "time"), x->result);
    add_counters(add_aggregate(x, "median", spread_of(times).median, "time"), x->result);
    add_aggregate(x, "stddev", deviation, "time");
    add_aggregate(x, "cv", deviation / mean, "percentage");
}

static double iterations_in(const result *r, int round) {
    const double most = 1e15; /* that a JSON integer surely holds */
    EACH (sample, r->samples)
        if (is_main_sample(*sample) && number_in(*sample, "round") == round)
            return fmin(fmax(number_in(*sample, "iterations"), 1), most);
    return 1;
}

/* As a benchmark that was run once, which is all that some readers understand. */
static void add_median(exporter *x, const reading_list *chosen) {
    x->repetitions = 1;
    json_t *entry =
        add_entry(x, x->name, "iteration", 1, nanoseconds_a_second * calm_spread(chosen).median);
    json_object_set_new(entry, "repetition_index", json_integer(0));
    add_counters(entry, x->result);
}

static void add_times(exporter *x, const reading_list *chosen) {
    number_list times = {0};
    x->repetitions = chosen->count;
    EACH (each, *chosen) {
        PUSH(times, nanoseconds_a_second * each->value);
        if (x->form == EXPORT_AGGREGATES)
            continue;
        json_t *entry =
            add_entry(x, x->name, "iteration", iterations_in(x->result, each->round), LAST(times));
        json_object_set_new(entry, "repetition_index", json_integer(each - chosen->items));
        add_counters(entry, x->result);
    }
    if (times.count > 1 || x->form == EXPORT_AGGREGATES)
        add_aggregates(x, &times);
}

/* A dashboard must not join a projection to a measurement, so that has a name of its own. Cases
 * without times are left out, since a time of 0 would pass for a speedup. */
static void add_experiment(exporter *x, const experiment *e) {
    x->instance = 0;
    EACH (r, e->results) {
        reading_list all = main_readings(is_ok(r) ? r : NULL), chosen = calmest_readings(&all);
        if (chosen.count == 0)
            continue;
        x->result = r;
        x->name = textf("%s/%s%s", e->descriptor->name, r->test->id,
                        is_measured(r) ? "" : textf("/%s", normal_name(cell(r->row, "clock"))));
        (x->form == EXPORT_MEDIANS ? add_median : add_times)(x, &chosen);
        x->instance++;
    }
    x->family += x->instance > 0;
}

/* The clock rate, its scaling, the caches and the load are not recorded. */
static json_t *context_of(const json_t *manifest) {
    static const char *const keys[][2] = {{"host_name", "machine.host"},
                                          {"cpu", "machine.cpu"},
                                          {"commit", "commit"},
                                          {"compiler", "compiler"},
                                          {"flags", "flags"},
                                          {"mpi", "mpi"},
                                          {"blas", "blas"}};
    const json_t *threads = json_object_get(json_object_get(manifest, "machine"), "threads");
    json_t *context =
        json_pack("{so ss sI si sb s[] s[] ss}", "date",
                  json_of_text(replaced(manifest_text(manifest, "started"), "Z", "+00:00")),
                  "executable", "sdcdae", "num_cpus", json_integer_value(threads), "mhz_per_cpu", 0,
                  "cpu_scaling_enabled", false, "caches", "load_avg", "library_build_type",
                  strstr(manifest_text(manifest, "flags"), "NDEBUG") ? "release" : "debug");
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        json_object_set_new(context, keys[i][0], json_of_text(manifest_text(manifest, keys[i][1])));
    return context;
}

json_t *as_google_benchmark(const result_folder *folder, export_form form) {
    exporter x = {json_array(), form, .family = 0};
    EACH (e, folder->experiments)
        add_experiment(&x, e);
    if (json_array_size(x.entries) == 0)
        fail(STATUS_BAD_INPUT, "%s has no timed case to export", folder->path);
    return json_pack("{so so}", "context", context_of(folder->manifest), "benchmarks", x.entries);
}
