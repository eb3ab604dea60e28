/* Reads the folders one by one. A folder stays in memory only if it has the first result of some
 * kind, with which later ones are compared. */
#include "stages/history/series.h"

#include "support/files.h"

#include <math.h>
#include <string.h>

typedef struct {
    const references *stored;
    track *track;
    past_run run;
    result_folder folder;
    bool is_needed;
} reading;

static void skip(history *h, const char *folder, const char *cause) {
    warn("skipping %s: %s", folder, cause);
    PUSH(h->skipped, (skipped_folder){folder, textf("%s", cause)});
}

static void read_its_manifest(void *context) {
    past_run *run = context;
    run->manifest = read_manifest(run->folder);
}

static int oldest_first(const void *left, const void *right) {
    const past_run *a = left, *b = right;
    int order =
        strcmp(manifest_text(a->manifest, "started"), manifest_text(b->manifest, "started"));
    return order != 0 ? order : a->place < b->place ? -1 : 1;
}

static track *track_named(history *h, const char *name, bool is_of_counts) {
    EACH (t, h->tracks)
        if (strcmp((*t)->name, name) == 0)
            return *t;
    PUSH(h->tracks, NEW(track, 1));
    *LAST(h->tracks) = (track){name, .is_of_counts = is_of_counts};
    return LAST(h->tracks);
}

/* A quick run takes shorter samples, and so has a course of its own. */
static track *track_of(history *h, const past_run *run) {
    bool is_quick = is_quick_run(run->manifest);
    return track_named(h, textf("%s%s", hardware_of(run->manifest), is_quick ? ", quick runs" : ""),
                       false);
}

/* NULL for a run without counts. */
static track *count_track_of(history *h, const past_run *run) {
    const char *counting = counting_of(run->manifest);
    return counting ? track_named(h, textf("Instructions on any machine with %s", counting), true)
                    : NULL;
}

/* Touches every cell that is used later, so that a damaged folder fails before any of it counts. */
static void read_whole(void *context) {
    reading *r = context;
    r->folder = read_results(r->run.folder);
    EACH (e, r->folder.experiments) {
        EACH (each, e->results) {
            if (!each->row)
                continue;
            pool_mark mark = pool_now();
            case_reference reference = reference_for(r->stored, e, each);
            verdict_on_numbers(&reference, each, each, &(const char *){0});
            cell(each->row, "message");
            timing_conditions(each);
            run_time_of(each, &(kernel_times){0});
            main_samples(each, "calibration_seconds");
            instructions_of(each);
            pool_release(mark);
        }
    }
}

static case_course *course_of(reading *r, const experiment *e, const result *each) {
    const char *key = textf("%s\n%s", e->descriptor->name, each->test->key);
    case_course *course = map_get(&r->track->by_key, key);
    if (course)
        return course;
    course = NEW(case_course, 1);
    *course = (case_course){e->descriptor->name,
                            each->test->id,
                            cell(each->row, "problem"),
                            each,
                            reference_for(r->stored, e, each),
                            .runs = NEW(sighting, r->track->capacity),
                            .size = 1};
    map_put(&r->track->by_key, key, course);
    PUSH(r->track->cases, course);
    r->is_needed = true;
    return course;
}

/* The newest kinds are the likeliest. */
static const result *kind_of(reading *r, case_course *course, const result *each) {
    for (size_t i = course->kinds.count; i-- > 0;) {
        const result *known = course->kinds.items[i];
        if (is_ok(known) == is_ok(each) &&
            verdict_on_numbers(&course->reference, known, each, &(const char *){0}) ==
                CASE_SAME_NUMBERS)
            return known;
    }
    PUSH(course->kinds, each);
    r->is_needed = true;
    return each;
}

static void note_result(reading *r, const experiment *e, const result *each,
                        const kernel_times *kernels) {
    case_course *course = course_of(r, e, each);
    sighting *seen = &course->runs[r->track->runs.count];
    const char *conditions = timing_conditions(each);
    run_time time = run_time_of(each, kernels);
    *seen = (sighting){true, kind_of(r, course, each), value_of(each, "error"), time.seconds,
                       .time = time};
    if (e->finished && is_ok(each) && each->samples.count == 0 && course->first->samples.count > 0)
        seen->like = NULL;
    if (is_ok(each) && conditions && !isnan(seen->cost))
        seen->conditions = hash_of(conditions, strlen(conditions)) | 1;
}

static void note_folder(reading *r) {
    map finished = {0};
    EACH (e, r->folder.experiments) {
        map_put(&finished, e->descriptor->name, e->finished ? e : NULL);
        kernel_times kernels = kernels_of(e);
        EACH (each, e->results)
            if (each->row)
                note_result(r, e, each, &kernels);
    }
    EACH (course, r->track->cases)
        (*course)->runs[r->track->runs.count].was_due |=
            map_get(&finished, (*course)->experiment) != NULL;
}

static void note_counts(reading *r) {
    EACH (e, r->folder.experiments)
        EACH (each, e->results)
            if (!isnan(instructions_of(each))) {
                case_course *course = course_of(r, e, each);
                course->runs[r->track->runs.count] =
                    (sighting){true, course->first, NAN, .cost = instructions_of(each)};
            }
}

static void add_run(history *h, const references *stored, const past_run *run) {
    track *of_times = track_of(h, run), *of_counts = count_track_of(h, run);
    reading r = {stored, of_times, *run, {0}, false};
    pool_mark mark = pool_now();
    failure why;
    if (!attempt(read_whole, &r, &why)) {
        pool_release(mark);
        skip(h, run->folder, why.message);
        return;
    }
    note_folder(&r);
    if ((r.track = of_counts))
        note_counts(&r);
    if (!r.is_needed)
        pool_release(mark);
    PUSH(of_times->runs, *run);
    if (of_counts)
        PUSH(of_counts->runs, *run);
    h->runs++;
}

history read_history(const text_list *folders) {
    history h = {0};
    LIST(past_run) runs = {0};
    map seen = {0};
    EACH (folder, *folders) {
        past_run run = {*folder, NULL, runs.count};
        failure why;
        if (map_get(&seen, absolute_path(*folder)))
            skip(&h, *folder, "it is given twice");
        else if (attempt(read_its_manifest, &run, &why))
            PUSH(runs, run);
        else
            skip(&h, *folder, why.message);
        map_put(&seen, absolute_path(*folder), folder);
    }
    SORT(runs, oldest_first);
    EACH (run, runs)
        track_of(&h, run)->capacity++;
    EACH (run, runs)
        if (count_track_of(&h, run))
            count_track_of(&h, run)->capacity++;
    references stored = load_references();
    EACH (run, runs)
        add_run(&h, &stored, run);
    return h;
}
