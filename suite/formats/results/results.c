#include "formats/results/results.h"

#include "support/files.h"

#include <math.h>
#include <string.h>

enum { MAX_FILE_BYTES = 1 << 30 };

const char *from_disk(const char *path) {
    bool is_table = ends_with(path, ".csv");
    if (exists(path))
        return read_text(path, is_table ? MAX_FILE_BYTES : 4 * MAX_YAML_BYTES);
    const char *packed = textf("%s" GZIP_SUFFIX, path);
    return is_table && exists(packed) ? read_gzipped_text(packed, MAX_FILE_BYTES) : NULL;
}

static json_t *parse_manifest(const char *folder, file_source source) {
    const char *path = path_in(folder, "manifest.json"), *text = source(path);
    if (!text)
        fail(STATUS_BAD_INPUT, "%s is not a result folder: it has no manifest.json", folder);
    json_error_t error;
    json_t *manifest = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    if (!manifest)
        fail(STATUS_BAD_INPUT, "%s:%d: this is not valid JSON: %s", path, error.line, error.text);
    const json_t *format = json_object_get(manifest, "format");
    if (json_number_value(format) > RESULTS_FORMAT)
        fail(STATUS_BAD_INPUT,
             "%s has format version %s, which is newer than the version %d that this sdcdae reads; "
             "use a newer sdcdae",
             path, json_as_text(format), RESULTS_FORMAT);
    if (json_number_value(format) != RESULTS_FORMAT ||
        !json_is_object(json_object_get(manifest, "experiments")))
        fail(STATUS_BAD_INPUT, "%s lacks its format version or its experiments", path);
    return manifest;
}

json_t *read_manifest(const char *folder) {
    return parse_manifest(folder, from_disk);
}

typedef struct {
    experiment *experiment;
    file_source source;
    map by_id;
} loader;

static table *load_table(const loader *l, const char *name, const char *expected) {
    const char *path = path_in(l->experiment->path, name);
    pool_mark before_text = pool_now();
    const char *text = l->source(path);
    pool_mark after_text = pool_now();
    table *t = text ? parse_table(text, path, expected) : NEW(table, 1);
    pool_release_between(before_text, after_text);
    return t;
}

static result *owner_of(const loader *l, const row *r) {
    const char *id = cell(r, "case");
    result *owner = map_get(&l->by_id, id);
    if (!owner && !(owner = map_get(&l->by_id, normal_name(id))))
        fail(STATUS_BAD_INPUT, "%s:%zu: the descriptor has no case '%.200s'", r->owner->path,
             r->line, id);
    return owner;
}

static bool agrees(const settings *given, setting_id id, const row *r) {
    const char *key = setting_table[id].key;
    double number = setting_number(given, id);
    /* A row has a loaded model's own name, all parameters, and for a peer no scheme. */
    if (id == SET_PARAMS || (id == SET_PROBLEM && is_code_file(given->problem)) ||
        (is_peer(given) && !*cell(r, key)))
        return true;
    if (setting_table[id].type == TYPE_TEXT || setting_table[id].type == TYPE_CHOICE)
        return same_name(cell(r, key), setting_text(given, id));
    return fabs(number_in(r, key) - number) <= 1e-9 * fabs(number);
}

/* An edited row must not be judged as the case that its name still claims. */
static void check_row(const result *owner, const row *r) {
    static const char *const statuses[] = {"ok", "diverged", NULL};
    if (owner->row)
        fail(STATUS_BAD_INPUT, "%s:%zu: the case %s is already in line %zu", r->owner->path,
             r->line, owner->test->id, owner->row->line);
    if (find_name(cell(r, "status"), statuses) < 0)
        fail(STATUS_BAD_INPUT, "%s:%zu: %s", r->owner->path, r->line,
             unknown_name("status", cell(r, "status"), statuses));
    for (setting_id id = SET_PROBLEM; id <= SET_STOP; id++) {
        const char *key = setting_table[id].key;
        if (is_given(owner->given, id) && !agrees(owner->given, id, r))
            fail(STATUS_BAD_INPUT, "%s:%zu: %s is '%.60s', but the descriptor gives this case %s",
                 r->owner->path, r->line, key, cell(r, key), setting_text(owner->given, id));
    }
}

static void attach_rows(const loader *l, const char *name, const char *expected, size_t offset) {
    const table *t = load_table(l, name, expected);
    EACH (r, t->rows) {
        row_list *rows = (row_list *)((char *)owner_of(l, r) + offset);
        PUSH(*rows, r);
    }
}

static void load_experiment(experiment *e, file_source source) {
    loader l = {e, source, {0}};
    EACH (c, e->descriptor->cases)
        PUSH(e->results, (result){.test = c, .given = &c->settings});
    EACH (r, e->results) {
        map_put(&l.by_id, r->test->id, r);
        map_put(&l.by_id, normal_name(r->test->id), r);
        map_put(&e->by_key, r->test->key, r);
    }
    const table *cases = load_table(&l, "cases.csv", "case status");
    EACH (r, cases->rows) {
        result *owner = owner_of(&l, r);
        check_row(owner, r);
        owner->row = r;
    }
    attach_rows(&l, "samples.csv", "case seconds", offsetof(result, samples));
    attach_rows(&l, "sweeps.csv", "case sweep", offsetof(result, sweeps));
    attach_rows(&l, "steps.csv", "case step", offsetof(result, steps));
    attach_rows(&l, "states.csv", "case value", offsetof(result, states));
}

static void add_experiment(result_folder *folder, const char *name, const json_t *entry,
                           file_source source) {
    if (check_experiment_name(name))
        fail(STATUS_BAD_INPUT, "%s/manifest.json: %s", folder->path, check_experiment_name(name));
    experiment e = {.path = path_in(folder->path, name),
                    .manifest = folder->manifest,
                    .finished = json_is_true(json_object_get(entry, "finished"))};
    const char *path = path_in(e.path, "descriptor.yaml"), *text = source(path);
    if (!text) {
        warn("%s is in the manifest but has no descriptor.yaml, so it is left out", e.path);
        PUSH(folder->lost, name);
        return;
    }
    e.descriptor = parse_descriptor(text, path, NULL, source);
    if (strcmp(e.descriptor->name, name) != 0)
        fail(STATUS_BAD_INPUT, "%s: its name is '%s', not that of its folder", path,
             e.descriptor->name);
    load_experiment(&e, source);
    PUSH(folder->experiments, e);
}

result_folder read_results_from(const char *path, file_source source) {
    result_folder folder = {.path = path, .manifest = parse_manifest(path, source)};
    const char *name;
    json_t *entry;
    json_object_foreach (json_object_get(folder.manifest, "experiments"), name, entry)
        add_experiment(&folder, name, entry, source);
    if (folder.experiments.count == 0)
        fail(STATUS_BAD_INPUT, "%s holds no experiment", path);
    return folder;
}

result_folder read_results(const char *path) {
    result_folder folder = read_results_from(path, from_disk);
    EACH (e, folder.experiments)
        if (!e->finished)
            warn("%s is unfinished; the command that began it resumes it", e->path);
    return folder;
}

const experiment *find_experiment(const result_folder *folder, const char *name) {
    EACH (e, folder->experiments)
        if (strcmp(e->descriptor->name, name) == 0)
            return e;
    return NULL;
}

const result *find_result(const experiment *e, const settings *given) {
    const result *found = map_get(&e->by_key, settings_key(given, ALL_SETTINGS));
    return found && found->row ? found : NULL;
}

bool is_run_as(const experiment *e, const descriptor *d) {
    const descriptor *own = e->descriptor;
    return own->kind == d->kind && own->last_step == d->last_step &&
           same_preconditioner(&own->baseline, &d->baseline) && own->watch == d->watch &&
           own->wraps == d->wraps;
}

bool is_ok(const result *r) {
    return r && r->row && same_name(cell(r->row, "status"), "ok");
}

bool is_measured(const result *r) {
    return is_ok(r) && same_name(cell(r->row, "clock"), "measured");
}

bool is_in_lanes(const result *r) {
    return r->row && same_name(cell(r->row, "batch"), "true");
}

bool is_interpreted(const result *r) {
    return r->row && has_column(r->row->owner, "interpreter") && *cell(r->row, "interpreter");
}

double value_of(const result *r, const char *column) {
    return r && r->row ? number_in(r->row, column) : NAN;
}

double newer_value_of(const result *r, const char *column) {
    return r && r->row ? optional_number_in(r->row, column) : NAN;
}

bool is_main_sample(const row *sample) {
    return same_name(cell(sample, "main"), "true");
}

double positive_number_in(const row *sample, const char *column) {
    double value = number_in(sample, column);
    if (!(value > 0 && isfinite(value)))
        fail(STATUS_BAD_INPUT, "%s:%zu: %s must be a positive number", sample->owner->path,
             sample->line, column);
    return value;
}

number_list main_samples(const result *r, const char *column) {
    number_list values = {0};
    EACH (sample, r->samples)
        if (is_main_sample(*sample))
            PUSH(values, positive_number_in(*sample, column));
    return values;
}

spread main_seconds(const result *r) {
    number_list seconds = r ? main_samples(r, "seconds") : (number_list){0};
    return spread_of(&seconds);
}

static bool matches(const row *sample, const char *column, int wanted) {
    return wanted == 0 || number_in(sample, column) == wanted;
}

bool is_sample_of(const row *sample, const char *part, int step, int sweeps, int rank) {
    return same_name(cell(sample, "part"), part) && matches(sample, "step", step) &&
           matches(sample, "sweeps", sweeps) && matches(sample, "rank", rank);
}

spread part_spread(const result *r, const char *column, const char *part, int step, int sweeps,
                   int rank) {
    number_list values = {0};
    EACH (sample, r->samples)
        if (is_sample_of(*sample, part, step, sweeps, rank))
            PUSH(values, number_in(*sample, column));
    return spread_of(&values);
}

bool is_adaptive_row(const row *r) {
    return number_in(r, "rtol") > 0 || number_in(r, "atol") > 0;
}
