/* The course of a group is the mean of its cases' courses. Each counts against its own usual time,
 * so that one which comes or goes moves nothing. */
#include "stages/history/history.h"

#include <math.h>

/* The sums of one run. */
typedef struct {
    run_time time;
    size_t cases, due;
} run_sums;

/* Under the conditions under which it was first timed. */
static bool is_timed_in(const case_course *course, size_t run) {
    const sighting *first = course->runs;
    while (first->conditions == 0 && first < &course->runs[run])
        first++;
    return first->conditions != 0 && course->runs[run].conditions == first->conditions;
}

static run_time usual_time(const track *t, const case_course *course) {
    number_list steadied[VIEWS] = {0}, kernels[VIEWS] = {0}, latencies = {0};
    for (size_t run = 0; run < t->runs.count; run++) {
        const run_time *time = &course->runs[run].time;
        if (!is_timed_in(course, run))
            continue;
        for (time_view view = 0; view < VIEWS; view++) {
            PUSH(steadied[view], time->steadied[view]);
            PUSH(kernels[view], time->kernel[view]);
        }
        PUSH(latencies, time->latency);
    }
    run_time usual = {.latency = spread_of(&latencies).median};
    for (time_view view = 0; view < VIEWS; view++) {
        usual.steadied[view] = spread_of(&steadied[view]).median;
        usual.kernel[view] = spread_of(&kernels[view]).median;
    }
    return usual;
}

static void add_case(const track *t, const case_course *course, run_sums *sums) {
    pool_mark mark = pool_now();
    run_time usual = usual_time(t, course);
    for (size_t run = 0; run < t->runs.count; run++) {
        const run_time *time = &course->runs[run].time;
        run_sums *sum = &sums[run];
        if (!is_timed_in(course, run))
            continue;
        sum->due++;
        if (time->was_disturbed)
            continue;
        sum->cases++;
        for (time_view view = 0; view < VIEWS; view++) {
            sum->time.steadied[view] += time->steadied[view] - usual.steadied[view];
            sum->time.kernel[view] += time->kernel[view] - usual.kernel[view];
        }
        sum->time.latency += time->latency - usual.latency;
        sum->time.has_latency |= time->has_latency;
    }
    pool_release(mark);
}

/* A run that has too few of the cases undisturbed knows nothing of the group. */
static sighting mean_of_run(run_sums sum, const case_course *group) {
    if (sum.cases < LEAST_GROUP || 2 * sum.cases < group->size)
        return (sighting){0};
    for (time_view view = 0; view < VIEWS; view++) {
        sum.time.steadied[view] /= (double)sum.cases;
        sum.time.kernel[view] /= (double)sum.cases;
    }
    sum.time.latency /= (double)sum.cases;
    return (sighting){true,
                      group->first,
                      NAN,
                      exp(sum.time.steadied[BY_MEDIAN]),
                      .conditions = 1,
                      .time = sum.time};
}

static const case_course *course_of_group(const track *t, const named_group *g) {
    run_sums *sums = NEW(run_sums, t->runs.count);
    EACH (course, g->cases)
        add_case(t, *course, sums);
    case_course *group = NEW(case_course, 1);
    *group = (case_course){.id = g->name,
                           .first = ((const case_course *)g->cases.items[0])->first,
                           .runs = NEW(sighting, t->runs.count)};
    for (size_t run = 0; run < t->runs.count; run++)
        group->size = sums[run].due > group->size ? sums[run].due : group->size;
    for (size_t run = 0; run < t->runs.count; run++)
        group->runs[run] = mean_of_run(sums[run], group);
    return group;
}

course_list group_courses(const track *t) {
    grouping found = {0};
    course_list courses = {0};
    EACH (course, t->cases)
        if (is_measured((*course)->first))
            add_to_groups(&found, groups_of_result((*course)->first), *course);
    EACH (g, found.groups)
        PUSH(courses, course_of_group(t, *g));
    return courses;
}
