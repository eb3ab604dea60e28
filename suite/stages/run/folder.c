#include "stages/run/folder.h"

#include "execution/model/python.h"
#include "execution/solving/resolve.h"
#include "formats/results/results.h"
#include "stages/run/environment.h"
#include "support/files.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>

/* The kernel drops the lock when the process ends, however it ends. */
static void lock_folder(const char *path) {
    int file = open(path_in(path, ".lock"), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0)
        fail(STATUS_ENVIRONMENT, "cannot write in %s: %s", path, strerror(errno));
    if (flock(file, LOCK_EX | LOCK_NB) == 0)
        return;
    if (errno == EWOULDBLOCK)
        fail(STATUS_BAD_INPUT, "%s is in use by a run that is still going", path);
    warn("%s cannot be locked (%s); do not start a second run in it", path, strerror(errno));
}

static bool is_interpreted_case(const test_case *c) {
    const instance *inst = get_instance(&c->settings);
    settings resolved = resolve_case(inst, &c->settings);
    return interpreter_of(inst, &resolved);
}

static const char *settings_fingerprint(const descriptor *d) {
    buffer all = {0};
    map seen = {0};
    append(&all, d->as_run);
    EACH (c, d->cases) {
        if (matrix_bytes(&c->settings) > 0)
            appendf(&all, "%" PRIx64, hash_of(c->settings.q_delta, matrix_bytes(&c->settings)));
        if (is_interpreted_case(c))
            append(&all, python_in_use());
        const char *files[] = {c->settings.problem, c->settings.method_file};
        for (size_t k = 0; k < COUNT_OF(files); k++) {
            if (is_code_file(files[k]) && !map_get(&seen, files[k])) {
                map_put(&seen, files[k], c);
                append(&all, fingerprint_of_file(files[k]));
            }
        }
    }
    return textf("%016" PRIx64, hash_of(all.bytes, all.length));
}

static json_t *entry_of(const run_folder *folder, const descriptor *d) {
    return json_object_get(json_object_get(folder->manifest, "experiments"), d->name);
}

bool is_finished(const run_folder *folder, const descriptor *d) {
    return json_is_true(json_object_get(entry_of(folder, d), "finished"));
}

const char *journal_path(const run_folder *folder, const descriptor *d) {
    return path_in(path_in(folder->path, d->name), ".journal");
}

static void save_manifest(const run_folder *folder) {
    write_file(path_in(folder->path, "manifest.json"),
               textf("%s\n", json_dumps(folder->manifest, JSON_INDENT(2))));
}

static bool replaces_everything(const run_folder *folder, const run_request *request) {
    size_t renewed = 0;
    EACH (d, request->experiments)
        renewed += entry_of(folder, *d) != NULL;
    return request->overwrite &&
           renewed == json_object_size(json_object_get(folder->manifest, "experiments"));
}

static void refuse_other_environment(const run_folder *folder, const json_t *ours, bool any_host) {
    buffer list = {0};
    difference_list differences = environment_differences(folder->manifest, ours);
    EACH (d, differences) {
        /* These follow from where a batch system happens to place the ranks. */
        bool placement = same_name(d->what, "binding") || same_name(d->what, "shared_cores") ||
                         same_name(d->what, "placement.sockets") ||
                         same_name(d->what, "placement.numa_nodes");
        bool is_name = same_name(d->what, "machine.host") || same_name(d->what, "hosts");
        if (!placement && !(any_host && is_name))
            append_item(&list, "; ",
                        textf("%s was '%s' and is '%s'", d->what, d->before, d->after));
    }
    if (list.length > 0)
        fail(STATUS_BAD_INPUT,
             "%s holds results of another build, machine or setting, which must not be mixed: %s. "
             "Use another folder",
             folder->path, contents(&list));
}

/* A resumed run adds its own to the list. */
static void merge_list(const run_folder *folder, const json_t *ours, const char *key) {
    json_t *all = json_object_get(folder->manifest, key), *added = json_object_get(ours, key);
    for (size_t i = 0; i < json_array_size(added); i++) {
        bool is_known = false;
        for (size_t k = 0; k < json_array_size(all); k++)
            is_known |= json_equal(json_array_get(all, k), json_array_get(added, i)) != 0;
        if (!is_known)
            json_array_append(all, json_array_get(added, i));
    }
}

static void refuse_clash(const run_folder *folder, const descriptor *d) {
    const json_t *entry = entry_of(folder, d);
    const char *path = path_in(folder->path, d->name);
    if (!entry && exists(path) && (!is_folder(path) || list_folder(path).count > 0))
        fail(STATUS_BAD_INPUT,
             "%s exists and is not part of these results; move it or add --overwrite", path);
    if (entry &&
        strcmp(json_as_text(json_object_get(entry, "settings")), settings_fingerprint(d)) != 0)
        fail(STATUS_BAD_INPUT,
             "%s was run with other settings, another build of its problem, another Python or "
             "another matrix in a "
             "preconditioner's file; use another folder, "
             "or --overwrite to discard it",
             path);
}

/* A journal that outlives its experiment shows that the run was killed in its last moment. */
static void refuse_to_repeat(const run_folder *folder, const run_request *request) {
    EACH (d, request->experiments)
        if (!is_finished(folder, *d) || exists(journal_path(folder, *d)))
            return;
    fail(STATUS_BAD_INPUT,
         "%s already holds these results, finished; use another folder, --overwrite to replace "
         "them, or --resume to accept them",
         folder->path);
}

static void remove_figure(const char *folder, const char *name) {
    static const char *const suffixes[] = {"gp", "svg", "pdf", "png"};
    for (size_t i = 0; i < COUNT_OF(suffixes); i++)
        remove_file(textf("%s/%s.%s", folder, name, suffixes[i]));
}

/* Only files that this program writes. */
static void discard(const run_folder *folder, const descriptor *d) {
    static const char *const results[] = {"cases.csv",  "samples.csv", "sweeps.csv", "steps.csv",
                                          "states.csv", TABLE_FILE,    FASTEST_FILE};
    const char *path = path_in(folder->path, d->name);
    remove_file(journal_path(folder, d));
    for (size_t i = 0; i < COUNT_OF(results); i++) {
        remove_file(path_in(path, results[i]));
        remove_file(textf("%s/%s" GZIP_SUFFIX, path, results[i]));
    }
    remove_figure(path, d->name);
    remove_figure(path, textf("%s" SUPPLEMENT_SUFFIX, d->name));
    remove_figure(path, textf("%s" SPEEDUP_SUFFIX, d->name));
    remove_figure(path, textf("%s" WORK_SUFFIX, d->name));
    for (int nodes = 1; nodes <= SDC_MAX_NODES; nodes++)
        remove_figure(path, textf("%s" MAP_SUFFIX, d->name, nodes));
}

/* They would describe results that are gone. */
static void discard_summaries(const run_folder *folder) {
    remove_file(path_in(folder->path, "claims.csv"));
    remove_file(path_in(folder->path, CHECKS_FILE));
    remove_file(path_in(folder->path, "report.html"));
    remove_file(path_in(folder->path, OVERVIEW_NAME ".csv"));
    remove_figure(folder->path, OVERVIEW_NAME);
}

static json_t *new_manifest(json_t *environment, const run_request *request) {
    char date[32];
    struct tm fields;
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&(time_t){time(NULL)}, &fields));
    json_object_set_new(environment, "started", json_string(date));
    json_object_set_new(environment, "command", json_of_text(request->command));
    json_object_set_new(environment, "experiments", json_object());
    return environment;
}

run_folder claim_folder(const run_request *request) {
    run_folder folder = {request->out, NULL};
    json_t *environment = describe_environment(request->quick);
    make_folders(folder.path);
    lock_folder(folder.path);
    if (exists(path_in(folder.path, "manifest.json")))
        folder.manifest = read_manifest(folder.path);
    bool held_results = folder.manifest;
    if (!folder.manifest || replaces_everything(&folder, request))
        folder.manifest = new_manifest(environment, request);
    else
        refuse_other_environment(&folder, environment, request->any_host);
    EACH (d, request->experiments)
        if (!request->overwrite)
            refuse_clash(&folder, *d);
    if (!request->overwrite && !request->resume)
        refuse_to_repeat(&folder, request);
    EACH (d, request->experiments) {
        if (entry_of(&folder, *d) && !request->overwrite)
            continue;
        discard(&folder, *d);
        json_object_set_new(
            json_object_get(folder.manifest, "experiments"), (*d)->name,
            json_pack("{ss sb}", "settings", settings_fingerprint(*d), "finished", 0));
    }
    if (held_results && request->overwrite)
        discard_summaries(&folder);
    merge_list(&folder, environment, "hosts");
    merge_list(&folder, environment, "jobs");
    save_manifest(&folder);
    return folder;
}

bool note_counted_path(const run_folder *folder, const char *path) {
    const json_t *known = json_object_get(folder->manifest, COUNTED_PATH);
    if (known && strcmp(json_as_text(known), path) != 0) {
        warn("%s has counts of another kind (%s), which must not be mixed", folder->path,
             json_as_text(known));
        return false;
    }
    json_object_set_new(folder->manifest, COUNTED_PATH, json_of_text(path));
    save_manifest(folder);
    return true;
}

void mark_finished(const run_folder *folder, const descriptor_list *experiments) {
    EACH (d, *experiments)
        json_object_set_new(entry_of(folder, *d), "finished", json_true());
    save_manifest(folder);
    EACH (d, *experiments)
        remove_file(journal_path(folder, *d));
}
