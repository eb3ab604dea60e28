#include "formats/results/analysis.h"

#include "formats/results/iteration.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { FIT_POINTS = 3 };

result_list present_results(const experiment *e) {
    result_list present = {0};
    EACH (r, e->results)
        if (r->row)
            PUSH(present, r);
    return present;
}

group_list group_by(const result_list *results, setting_set by) {
    return group_ignoring(results, by, NULL);
}

group_list group_ignoring(const result_list *results, setting_set by, const char *parameter) {
    LIST(result_list *) growing = {0};
    map by_key = {0};
    EACH (r, *results) {
        settings s = *(*r)->given;
        if (parameter && parameter_value(&s, parameter))
            set_parameter(&s, parameter, "any");
        const char *key = settings_key(&s, by);
        result_list *group = map_get(&by_key, key);
        if (!group) {
            map_put(&by_key, key, group = NEW(result_list, 1));
            PUSH(growing, group);
        }
        PUSH(*group, *r);
    }
    group_list groups = {0};
    EACH (group, growing)
        PUSH(groups, **group);
    return groups;
}

speedup speedup_over(const result *reference, const result *r) {
    if (!is_ok(reference) || !is_ok(r))
        return (speedup){NAN, {NAN, NAN, NAN, NAN}, "none"};
    reading_list slow = main_readings(reference), fast = main_readings(r);
    reading_list ratios = ratios_by_round(&slow, &fast);
    return (speedup){value_of(reference, "counted_solves") / value_of(r, "counted_solves"),
                     spread_of_ratios(&ratios),
                     cell(is_measured(reference) ? r->row : reference->row, "clock")};
}

const result *baseline_of(const experiment *e, const result *r, int nodes) {
    settings wanted = baseline_for(e->descriptor, r->given);
    wanted.nodes = nodes > 0 ? nodes : wanted.nodes;
    return find_result(e, &wanted);
}

/* Ten thousand round-offs of the largest value in y, or in z. */
static double round_off_floor(const result *r, bool of_z) {
    double size = 0, ny = value_of(r, "ny");
    EACH (state, r->states)
        if (of_z || number_in(*state, "first") <= ny)
            size = fmax(size, fabs(number_in(*state, "value")));
    return 1e4 * DBL_EPSILON * fmax(size, 1);
}

static bool is_above_round_off(const result *r, const char *column) {
    return value_of(r, column) > round_off_floor(r, ends_with(column, "z"));
}

typedef struct {
    number_list x, y;
} log_points;

/* The finest steps above round-off are the closest to the asymptotic regime. */
static log_points finest_points(const result_list *curve, const char *column) {
    number_list x = {0}, y = {0};
    for (double finest_used = 0; x.count < FIT_POINTS;) {
        const result *next = NULL;
        EACH (r, *curve)
            if (is_above_round_off(*r, column) && value_of(*r, "dt") > finest_used &&
                !(value_of(*r, "dt") >= value_of(next, "dt")))
                next = *r;
        if (!next)
            break;
        finest_used = value_of(next, "dt");
        PUSH(x, log(finest_used));
        PUSH(y, log(value_of(next, column)));
    }
    return (log_points){x, y};
}

order_fit fit_order_of(const result_list *curve, const char *column) {
    log_points p = finest_points(curve, column);
    return (order_fit){slope_of(&p.x, &p.y), p.x.count};
}

static result_list curve_through(const experiment *e, const result *r) {
    const setting_set others = ALL_SETTINGS - ONLY(SET_DT);
    const char *key = settings_key(r->given, others);
    result_list curve = {0};
    EACH (other, e->results)
        if (other->row && other->given->nodes == r->given->nodes &&
            other->given->k_max == r->given->k_max &&
            strcmp(settings_key(other->given, others), key) == 0)
            PUSH(curve, other);
    return curve;
}

order_fit fit_order(const experiment *e, const result *r, const char *column) {
    result_list curve = curve_through(e, r);
    return fit_order_of(&curve, column);
}

/* Whether the fit falls short of `order` only because the curve nears round-off before its slope
 * has settled. The slope to the next finer step shows that: it must have left the order below
 * behind, so that a method which lacks an order is not excused. */
static bool is_unsettled(const experiment *e, const result *r, const char *column, double order) {
    const double settled_within = 0.3;
    result_list curve = curve_through(e, r);
    log_points p = finest_points(&curve, column);
    if (p.x.count == 0)
        return false;
    const result *next = NULL;
    EACH (each, curve)
        if (log(value_of(*each, "dt")) < p.x.items[0] &&
            !(value_of(*each, "dt") <= value_of(next, "dt")))
            next = *each;
    if (!is_ok(next) || !(value_of(next, column) > 0))
        return false;
    double next_slope =
        (p.y.items[0] - log(value_of(next, column))) / (p.x.items[0] - log(value_of(next, "dt")));
    return slope_of(&p.x, &p.y) < order - settled_within && next_slope > order - 1 + settled_within;
}

static bool reverses_at(const number_list *values, size_t i) {
    const double *u = values->items;
    return (u[i] - u[i - 1]) * (u[i + 1] - u[i]) < 0;
}

/* An extreme value at the end of step i puts the turn in step i or the next, so both count. */
static number_list reversals_of(const number_list *values) {
    number_list turns = {0};
    for (size_t i = 1; i + 1 < values->count; i++) {
        if (!reverses_at(values, i))
            continue;
        if (turns.count == 0 || LAST(turns) != (double)i)
            PUSH(turns, (double)i);
        PUSH(turns, (double)i + 1);
    }
    return turns;
}

static number_list wraps_of(const number_list *angles) {
    number_list turns = {0};
    for (size_t i = 1; i < angles->count; i++)
        if (round(angles->items[i] / (2 * M_PI)) != round(angles->items[i - 1] / (2 * M_PI)))
            PUSH(turns, (double)i);
    return turns;
}

static number_list course_of(const result *r, int unknown) {
    number_list values = {0};
    EACH (step, r->steps)
        if (number_in(*step, "unknown") == unknown)
            PUSH(values, number_in(*step, "value"));
    return values;
}

static double count_reversals(const result *r, int unknown) {
    number_list u = course_of(r, unknown);
    double count = 0;
    for (size_t i = 1; i + 1 < u.count; i++)
        count += reverses_at(&u, i);
    return count;
}

number_list turning_steps(const experiment *e, const result *r) {
    number_list values = course_of(r, e->descriptor->watch);
    return e->descriptor->wraps ? wraps_of(&values) : reversals_of(&values);
}

double mean_over_steps(const experiment *e, const result *r, const char *column, bool at_turns) {
    number_list turns = turning_steps(e, r), chosen = {0};
    EACH (step, r->steps)
        if (number_in(*step, "step") > 0 && number_in(*step, "unknown") == 1 &&
            has_number(&turns, number_in(*step, "step")) == at_turns)
            PUSH(chosen, number_in(*step, column));
    return mean_of(&chosen);
}

static double full_order(const result *r) {
    settings used = *r->given;
    used.nodes = (int)value_of(r, "nodes"); /* The fast mode may have chosen them. */
    return order_of_scheme(&used);
}

/* Each sweep gains an order. So do the Euler steps before them, and the quadrature after them on
 * Gauss nodes. */
static double expected_order(const result *r) {
    const settings *s = r->given;
    if (!is_sdc(s))
        return is_peer(s) ? NAN : (double)order_of_scheme(s);
    return fmin(value_of(r, "k_max") + (s->start == SDC_START_EULER) +
                    (s->node_family == SDC_GAUSS),
                full_order(r));
}

static double error_after(const result *r, double sweeps) {
    double error = NAN;
    EACH (sweep, r->sweeps)
        if (number_in(*sweep, "sweep") <= sweeps)
            error = number_in(*sweep, "error");
    return error;
}

double named_value(const experiment *e, const result *r, const char *name) {
    if (same_name(name, "order_y") || same_name(name, "order_z"))
        return fit_order(e, r, textf("error%s", name + strlen("order"))).order;
    if (same_name(name, "expected_order"))
        return expected_order(r);
    if (same_name(name, "order_y_is_unsettled") || same_name(name, "order_z_is_unsettled"))
        return is_unsettled(e, r, textf("error_%c", name[strlen("order_")]),
                            named_value(e, r, "expected_order"));
    if (same_name(name, "error_after_2m_1"))
        return error_after(r, full_order(r));
    if (same_name(name, "error_after_1") || same_name(name, "error_after_2"))
        return error_after(r, same_name(name, "error_after_1") ? 1 : 2);
    if (same_name(name, "sweeps_at_turns") || same_name(name, "sweeps_elsewhere"))
        return mean_over_steps(e, r, "sweeps", same_name(name, "sweeps_at_turns"));
    if (same_name(name, "iterations_a_node"))
        return value_of(r, "node_iterations") / value_of(r, "node_solves");
    if (same_name(name, "imbalance"))
        return value_of(r, "counted_iterations") * value_of(r, "ranks") /
               value_of(r, "node_iterations");
    if (same_name(name, "reversals_1") || same_name(name, "reversals_2"))
        return count_reversals(r, same_name(name, "reversals_1") ? 1 : 2);
    if (same_name(name, "diverged") || same_name(name, "has_diverged"))
        return !is_ok(r);
    if (same_name(name, "stiff_limit") || same_name(name, "nonstiff_limit")) {
        iteration sweep = iteration_of(r->given, 0);
        return same_name(name, "stiff_limit") ? stiff_limit(&sweep) : nonstiff_limit(&sweep);
    }
    return value_of(r, name);
}
