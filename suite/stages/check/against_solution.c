/* The error that a case reports, against the one that its own values have: by the published end
 * values, or by the generator's solution. This needs no reference for the scheme, so it serves
 * adaptive steps and other solvers too, and it holds to the last digits on either side. */
#include "stages/check/examination.h"

#include <float.h>
#include <math.h>

/* The library's tests allow its global error as much. */
static const double allowed_tolerances = 100;

/* In units of round-off: a model evaluates its solution with sines and exponentials in double. */
static const double solution_round_off = 4;

typedef struct {
    text_list unknowns; /* counted from 1; the value is that of their sum */
    double value;
} known_value;

typedef LIST(known_value) known_values;

static const row *measure_of(const examination *x) {
    return is_code_file(x->result->given->problem)
               ? NULL
               : map_get(&x->stored->error_measures, normal_name(cell(x->result->row, "problem")));
}

static double weight_of(const row *measure, double value) {
    const char *name = cell(measure, "measure");
    return same_name(name, "absolute") ? 1 : fabs(value) + same_name(name, "mixed");
}

/* The large problems have values for each of some sizes. */
static const row_list *end_values_of(const examination *x, const row *measure) {
    const char *problem = normal_name(cell(measure, "problem"));
    const row_list *values = map_get(&x->stored->end_values, problem);
    return values ? values
                  : map_get(&x->stored->end_values,
                            textf("%s %s", problem, cell(x->result->row, "params")));
}

/* Of the unknowns from `first` to `last`. Empty if the solution is not known at t. */
static known_values solution_at(const examination *x, const row *measure, double t, size_t first,
                                size_t last) {
    known_values known = {0};
    const row_list *published = end_values_of(x, measure);
    if (published && fabs(t / number_in(measure, "t_end") - 1) < 1e-12) {
        EACH (r, *published) {
            size_t unknown = strtoul(cell(*r, "unknown"), NULL, 10);
            if (unknown >= first && unknown <= last)
                PUSH(known, (known_value){split(cell(*r, "unknown"), '+'), number_in(*r, "value")});
        }
    }
    generator_problem problem = problem_in(x->result->given, x->result->row);
    double *u = NEW(double, last);
    for (size_t i = generator_solution(&problem, t, u, last) ? first : last + 1; i <= last; i++)
        if (!isnan(u[i - 1]))
            PUSH(known, (known_value){split(textf("%zu", i), '+'), u[i - 1]});
    return known;
}

/* A single value with more digits than a spreadsheet keeps shows that none has been rounded. */
static double precision_of(const result *r) {
    EACH (state, r->states) {
        double value = number_in(*state, "value");
        if (value != strtod(textf("%.15g", value), NULL))
            return DBL_EPSILON;
    }
    return SAVED_PRECISION;
}

static bool has_whole_state(const result *r) {
    return r->states.count == 0 || number_in(LAST(r->states), "last") == (double)r->states.count;
}

static const char *check_error_of_final_state(examination *x, const row *measure) {
    const row_list *state = &x->result->states;
    size_t scored =
        *cell(measure, "scored") ? (size_t)number_in(measure, "scored") : MAX_STATE_VALUES;
    known_values known = solution_at(x, measure, value_of(x->result, "t_end"), 1, scored);
    if (known.count == 0)
        return "no solution is stored for this t_end";
    double error = 0, round_off = 0, precision = precision_of(x->result);
    EACH (k, known) {
        double sum = 0, size = fabs(k->value), weight = weight_of(measure, k->value);
        EACH (unknown, k->unknowns) {
            size_t index = strtoul(*unknown, NULL, 10) - 1;
            double value = index < state->count ? number_in(state->items[index], "value") : NAN;
            if (isnan(value)) {
                miss(x, "expected value %s of the final state in states.csv, found none", *unknown);
                return NULL;
            }
            sum += value;
            size += fabs(value);
        }
        double own = fabs(sum - k->value) / weight;
        error = fmax(error, own);
        /* A weight has round-off too, which scales the error. */
        round_off = fmax(round_off, precision * size / weight * (weight == 1 ? 1 : 1 + own));
    }
    compare_value(x, "error, from the final state", error, value_of(x->result, "error"), round_off);
    return NULL;
}

/* A weighted error may be largest elsewhere, so it lies between this value's and the unweighted. */
static const char *check_error_of_worst_value(examination *x, const row *measure) {
    const result *r = x->result;
    if (!has_column(r->row->owner, "worst_unknown"))
        return "these results are from a version that did not record where the error is largest";
    double unknown = value_of(r, "worst_unknown"), value = value_of(r, "worst_value");
    double t = value_of(r, "worst_t");
    known_values known = {0};
    if (unknown >= 1 && unknown <= MAX_STEPS && isfinite(value) &&
        t <= value_of(r, "t_end") * (1 + 1e-12))
        known = solution_at(x, measure, t, (size_t)unknown, (size_t)unknown);
    if (known.count == 0) {
        miss(x, "worst_t, worst_unknown and worst_value name no value of the run");
        return NULL;
    }
    double exact = known.items[0].value, most = fabs(value - exact),
           least = most / weight_of(measure, exact);
    double round_off = precision_of(r) * solution_round_off * (1 + fabs(exact));
    compare_value(x, "error, from worst_value", (least + most) / 2, value_of(r, "error"),
                  (most - least) / 2 + round_off);
    return NULL;
}

const char *check_against_solution(examination *x) {
    const row *measure = measure_of(x);
    if (!measure)
        return "no independent solution of this problem is stored";
    if (!is_ok(x->result))
        return "the solver gave up, so there is no error to check";
    if (!(value_of(x->result, "t_end") > 0) ||
        (*cell(measure, "t_end") &&
         fabs(value_of(x->result, "t_end") / number_in(measure, "t_end") - 1) > 1e-12))
        return "no solution is stored for this t_end";
    bool is_at_end = same_name(cell(measure, "over"), "end");
    if (is_at_end && has_whole_state(x->result))
        return check_error_of_final_state(x, measure);
    return is_at_end && !end_values_of(x, measure) ? "no solution is stored for this size"
                                                   : check_error_of_worst_value(x, measure);
}

void check_against_tolerance(examination *x) {
    /* Tighter ones are within the round-off of some problems, and may be refused. */
    const double always_feasible = 1e-12;
    const row *measure = measure_of(x);
    double rtol = value_of(x->result, "rtol"), error = value_of(x->result, "error");
    if (!measure || !(value_of(x->result, "t_end") > 0))
        return;
    if (!is_ok(x->result)) {
        if (rtol >= always_feasible)
            miss(x, "status: expected ok, found diverged");
        return;
    }
    double most = allowed_tolerances * rtol + number_in(measure, "accuracy");
    x->comparisons++;
    if (!(error <= most))
        miss(x, "error: expected at most %.3g, found %s", most, short_number(error));
}
