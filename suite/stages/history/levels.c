/* Cuts a case's times into stretches of one level, and keeps the steps between them that noise
 * cannot explain. docs/history.md has the rules and their rates. */
#include "stages/history/series.h"

#include <math.h>

enum { LEAST_RUNS = 2 }; /* on either side of a step */
/* In standard errors, and so high because thousands of steps are tried. */
static const double least_significance = 5;

typedef struct {
    size_t first, end;
} stretch;

typedef struct {
    const time_series *series;
    stretch before, after;
    double shift;
    double strength; /* which orders the steps that do not hold */
    bool holds;
} level_step;

typedef LIST(level_step) step_list;

/* A median of three removes a single noisy run, and leaves a step where it is. */
static double without_outlier(const time_series *s, size_t i) {
    size_t middle = i == 0 ? 1 : i + 1 == s->count ? i - 1 : i;
    double a = s->values[middle - 1], b = s->values[middle], c = s->values[middle + 1];
    return fmax(fmin(a, b), fmin(fmax(a, b), c));
}

/* The cuts with the least squared deviations plus a price for each, by dynamic programming.
 * Returns, for each end, where the last stretch before it begins. */
static size_t *best_cuts(const time_series *s) {
    size_t n = s->count, *begins = NEW(size_t, n + 1);
    double *sums = NEW(double, n + 1), *costs = NEW(double, n + 1), price = 4 * s->noise * s->noise;
    for (size_t i = 0; i < n; i++)
        sums[i + 1] = sums[i] + without_outlier(s, i) - s->values[0];
    for (size_t end = 1; end <= n; end++) {
        costs[end] = HUGE_VAL;
        for (size_t first = 0; first + LEAST_RUNS <= end; first++) {
            double sum = sums[end] - sums[first];
            double cost = costs[first] + price - sum * sum / (double)(end - first);
            if (cost < costs[end]) {
                costs[end] = cost;
                begins[end] = first;
            }
        }
    }
    return begins;
}

typedef struct {
    number_list values, witnesses, kernels, latencies;
    bool is_disturbed;
} stretch_runs;

/* Those that other work did not disturb, if there are enough. */
static stretch_runs runs_in(const time_series *s, stretch part) {
    size_t calm = 0;
    for (size_t i = part.first; i < part.end; i++)
        calm += !time_at(s, i)->was_disturbed;
    stretch_runs runs = {.is_disturbed = calm < LEAST_RUNS};
    for (size_t i = part.first; i < part.end; i++) {
        if (time_at(s, i)->was_disturbed && !runs.is_disturbed)
            continue;
        PUSH(runs.values, s->values[i]);
        PUSH(runs.witnesses, s->witnesses[i]);
        PUSH(runs.kernels, time_at(s, i)->kernel[s->view]);
        PUSH(runs.latencies, time_at(s, i)->latency);
    }
    return runs;
}

static double rise(const number_list *from, const number_list *to) {
    return spread_of(to).median - spread_of(from).median;
}

/* Of two runs, one may be the noisy one, and so the nearer counts. */
static double doubt_of_level(const number_list *values) {
    return values->count > LEAST_RUNS ? 0 : fabs(values->items[0] - values->items[1]) / 2;
}

/* The step is judged from its faster side to its slower one, which must not be the only one that
 * was disturbed. */
static void weigh(level_step *step, double threshold) {
    pool_mark mark = pool_now();
    const time_series *s = step->series;
    stretch_runs before = runs_in(s, step->before), after = runs_in(s, step->after);
    step->shift = rise(&before.values, &after.values);
    const stretch_runs *fast = step->shift > 0 ? &before : &after,
                       *slow = step->shift > 0 ? &after : &before;
    double drift = rise(&fast->kernels, &slow->kernels);
    double size =
        fmin(fabs(step->shift) - doubt_of_level(&before.values) - doubt_of_level(&after.values),
             rise(&fast->witnesses, &slow->witnesses));
    double of_machine = s->doubt * fabs(drift) + fmax(rise(&fast->latencies, &slow->latencies), 0);
    double error =
        s->noise * sqrt(1 / (double)before.values.count + 1 / (double)after.values.count);
    /* Noise is held against the whole step, and the threshold against what the machine leaves. */
    double noise = least_significance * error;
    time_change rising = {size, size - of_machine, size, noise - of_machine, noise};
    bool is_excused = slow->is_disturbed && !fast->is_disturbed;
    step->holds = !is_excused && verdict_on(&rising, threshold) == CASE_SLOWER;
    step->strength =
        fmin(fmin(rising.least / log(threshold), size / noise), is_excused ? 0 : HUGE_VAL);
    pool_release(mark);
}

/* Merges across the weakest step until all that are left hold. */
static void drop_weak_steps(step_list *steps, double threshold) {
    level_step *all = steps->items;
    EACH (step, *steps)
        weigh(step, threshold);
    while (steps->count > 0) {
        size_t weakest = 0;
        for (size_t i = 1; i < steps->count; i++)
            weakest = all[i].strength < all[weakest].strength ? i : weakest;
        if (all[weakest].holds)
            return;
        stretch merged = {all[weakest].before.first, all[weakest].after.end};
        for (size_t i = weakest; i + 1 < steps->count; i++)
            all[i] = all[i + 1];
        if (weakest > 0) {
            all[weakest - 1].before = merged;
            weigh(&all[weakest - 1], threshold);
        }
        if (weakest < --steps->count) {
            all[weakest].after = merged;
            weigh(&all[weakest], threshold);
        }
    }
}

/* The latest first. */
static step_list steps_in(const time_series *s, double threshold) {
    step_list steps = {0};
    if (s->count < 2 * (size_t)LEAST_RUNS)
        return steps;
    const size_t *begins = best_cuts(s);
    for (size_t end = s->count, cut; (cut = begins[end]) > 0; end = cut)
        PUSH(steps, (level_step){s, {begins[cut], cut}, {cut, end}, .shift = 0});
    drop_weak_steps(&steps, threshold);
    return steps;
}

/* By whichever view shows more, and else by the sharper one. A case on several ranks is fastest
 * when the latency happens to be low, so there the medians say how many steps there are. */
static step_list steps_from(const track *t, const case_course *course, size_t first,
                            double threshold) {
    step_list typical = steps_in(series_from(t, course, first, BY_MEDIAN), threshold);
    step_list fastest = steps_in(series_from(t, course, first, BY_FASTEST), threshold);
    if (course->runs[first].time.has_latency)
        return fastest.count == typical.count ? fastest : typical;
    return fastest.count >= typical.count ? fastest : typical;
}

static void add_steps_of(const track *t, const case_course *course, double threshold,
                         step_list *all) {
    number_list done = {0};
    for (size_t run = 0; run < t->runs.count; run++) {
        uint64_t conditions = course->runs[run].conditions;
        if (conditions == 0 || has_number(&done, (double)conditions))
            continue;
        PUSH(done, (double)conditions);
        step_list steps = steps_from(t, course, run, threshold);
        EACH (step, steps)
            PUSH(*all, *step);
    }
}

static size_t *votes_for(size_t *votes, const level_step *step, size_t cut) {
    return &votes[2 * step->series->runs[cut] + (step->shift > 0)];
}

/* Whether the runs between the step and `cut` could have the other level: if on average they are
 * nearer to it, or if they are few and do not plainly have their own. */
static bool could_lie_at(const level_step *step, size_t cut) {
    enum { FEW_RUNS = 2 };
    const time_series *s = step->series;
    const double plain = 2.5 * s->noise;
    bool is_earlier = cut < step->after.first;
    stretch between =
        is_earlier ? (stretch){cut, step->after.first} : (stretch){step->after.first, cut};
    stretch_runs side = runs_in(s, is_earlier ? step->before : step->after);
    double level = spread_of(&side.values).median, gap = is_earlier ? step->shift : -step->shift;
    double way_across = 0;
    bool is_plain = fabs(gap) > 2 * plain;
    for (size_t i = between.first; i < between.end; i++) {
        way_across += (s->values[i] - level) / gap;
        is_plain &= fabs(s->values[i] - level) <= plain && !time_at(s, i)->was_disturbed;
    }
    size_t count = between.end - between.first;
    return way_across > (double)count / 2 || (count <= FEW_RUNS && !is_plain);
}

/* Noisy runs beside a step can shift it. One cause is likelier than two, so where a case leaves
 * room for doubt it goes with the many that changed together. */
static size_t likeliest_cut(size_t *votes, const level_step *step) {
    enum { MAJORITY = 3 };
    size_t best = step->after.first;
    for (size_t cut = step->before.first + 1; cut < step->after.end; cut++)
        if (*votes_for(votes, step, cut) >= MAJORITY * *votes_for(votes, step, best) &&
            could_lie_at(step, cut))
            best = cut;
    return best;
}

void find_time_changes(const track *t, const thresholds *given, change_list *found) {
    step_list steps = {0};
    size_t *votes = NEW(size_t, 2 * t->runs.count);
    EACH (course, t->cases)
        add_steps_of(t, *course, given->of_case, &steps);
    course_list groups = group_courses(t);
    EACH (g, groups)
        add_steps_of(t, *g, threshold_for(given, (double)(*g)->size), &steps);
    EACH (step, steps)
        ++*votes_for(votes, step, step->after.first);
    EACH (step, steps) {
        const size_t *run = &step->series->runs[likeliest_cut(votes, step)];
        PUSH(*found, (change){t, step->series->course, run[-1], run[0],
                              step->shift > 0 ? CASE_SLOWER : CASE_FASTER, exp(step->shift), ""});
    }
}
