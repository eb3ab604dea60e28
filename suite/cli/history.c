#include "stages/history/history.h"
#include "cli/arguments.h"
#include "support/files.h"

enum { CASES_PRINTED = 5 };

static json_t *change_as_json(const change *c) {
    const past_run *run = &c->track->runs.items[c->run];
    json_t *object = is_of_group(c)
                         ? json_pack("{so}", "name", json_of_text(c->course->id))
                         : json_pack("{so so}", "experiment", json_of_text(c->course->experiment),
                                     "case", json_of_text(c->course->id));
    json_object_update(
        object, json_pack("{so ss so so so so so sb}", "folder", json_of_text(run->folder), "what",
                          case_verdict_names[c->what], "ratio", json_of_number(c->ratio), "commit",
                          json_of_text(manifest_text(run->manifest, "commit")), "commit_before",
                          json_of_text(manifest_text(c->track->runs.items[c->run_before].manifest,
                                                     "commit")),
                          "machine", json_of_text(c->track->name), "detail",
                          json_of_text(c->detail), "by_instructions", c->track->is_of_counts));
    return object;
}

static json_t *history_as_json(const history *h) {
    json_t *changes = json_array(), *groups = json_array(), *skipped = json_array();
    EACH (c, h->changes)
        json_array_append_new(is_of_group(c) ? groups : changes, change_as_json(c));
    EACH (each, h->skipped)
        json_array_append_new(skipped, json_pack("{so so}", "folder", json_of_text(each->folder),
                                                 "cause", json_of_text(each->cause)));
    return json_pack("{sI so so so}", "runs", (json_int_t)h->runs, "changes", changes, "groups",
                     groups, "skipped", skipped);
}

static void print_history(const history *h) {
    puts(history_summary(h));
    for (size_t i = 0, count; i < h->changes.count; i += count) {
        const change *first = &h->changes.items[i];
        count = changes_alike(h, first);
        printf("%s:\n", printable(describe_changes(first, count)));
        for (size_t k = 0; k < count && k < CASES_PRINTED; k++)
            printf("  %s\n", name_of_course(first[k].course));
        if (count > CASES_PRINTED)
            printf("  and %zu more\n", count - CASES_PRINTED);
    }
}

static exit_status show_history(const arguments *given) {
    thresholds of_times = thresholds_from(given, default_thresholds);
    double of_counts = ratio_from(given, "instruction-threshold", default_instruction_threshold);
    const char *out = output_path(given, "out");
    if (!out && !flag_value(given, "json"))
        fail(STATUS_BAD_INPUT, "history needs --out FILE.html, or --json");
    history h = read_history(&given->operands);
    if (h.runs == 0)
        fail(STATUS_BAD_INPUT, "none of the folders could be read");
    find_changes(&h, &of_times, of_counts);
    if (flag_value(given, "json"))
        print_json(history_as_json(&h));
    else
        print_history(&h);
    fflush(stdout);
    if (out) {
        write_file(out, history_html(&h));
        fprintf(stderr, "History: %s\n", out);
    }
    return STATUS_OK;
}

static const flag flags[] = {{"out", "FILE.html", "the page, which needs no other file", false},
                             {"json", NULL, "print the changes as one JSON object", false},
                             STORED_THRESHOLD_FLAGS,
                             {0}};

const command history_command = {
    "history", "DIR..",     "Follow many runs, and find where each lasting change began",
    1,         SIZE_MAX,    0,
    flags,     show_history};
