/* Radau IIA damps a mode that grows by far more than e within a step, just as it damps a stiff one.
 * So where a stable state turns unstable, a solution that has not yet left it can stay there, with
 * no error to show. This guard looks for such growth a few times in a run.
 *
 * If it starts from traces, such as the radicals before an ignition, their atols are lowered so
 * that the error test follows it. Either way there is a warning, since the time at which the
 * solution leaves depends on digits that the user's tolerances did not ask for. */
#include "control/guard.h"
#include "sweeps/krylov.h"

enum { LOOKS_IN_A_RUN = 8 };
/* The largest h lambda whose growth a step still follows. */
static const double most_growth = 3;

typedef struct {
    double next_look, growth_seen_at; /* These are parts of the run. */
    unsigned long sign_changes;       /* attempts that have had one */
} watch;

/* Without a Jacobian there is nothing to go by, and without stiffness no step is long enough. */
static bool init(void *state, sdc_step *s) {
    return !s->structured && !s->problem.nonstiff;
}

/* 0 for one that is no trace. A trace that is exactly 0 has nothing to grow from. */
static double size_of_trace(const sdc_step *s, size_t i) {
    double size = larger(fabs(s->state[i]), fabs(sdc_step_end(s)[i]));
    return sdc_is_trace(s, i, size) ? size : 0;
}

static bool changes_sign(const sdc_step *s, size_t i) {
    return s->state[i] * sdc_step_end(s)[i] < 0;
}

/* The suspects are the traces, and the unknowns that change their sign. Tells whether more of
 * them would make any grow too fast. If not, and they feed each other as chemical
 * species do, none of their modes grows either. */
static bool suspects_may_grow(const sdc_probe *p) {
    const sdc_step *s = p->step;
    double *sizes = probe_row(p, 0), *more = end_in_row(p, 1), *slope = probe_row(p, 2);
    double t = sdc_instant_in_step(s, 1).t;
    bool any = false;
    for (size_t i = 0; i < s->ny; i++)
        more[i] += sizes[i] = larger(size_of_trace(s, i), changes_sign(s, i) * fabs(more[i]));
    if (max_norm(sizes, s->ny) == 0 ||
        sdc_evaluate_one(&p->tools->model, SDC_F, t, more, more + s->n) ||
        sdc_evaluate_one(&p->tools->model, SDC_F, t, sdc_step_end(s), slope))
        return false;
    double *stored = s->implicit ? probe_row(p, 3) : sizes; /* M times the sizes */
    if (s->implicit && sdc_mass_times_at(&p->tools->newton, t, sdc_step_end(s), sizes, stored))
        return false;
    for (size_t i = 0; i < s->ny; i++)
        any |= sizes[i] > 0 && stored[i] != 0 &&
               s->h * (more[s->n + i] - slope[i]) / stored[i] > most_growth;
    return any;
}

/* By Gershgorin's discs of the columns, which settle it for diffusion and most other transport. */
static bool plainly_decays(const sdc_shape *shape, const double *jacobian, double a) {
    for (size_t column = 0; column < shape->n; column++) {
        sdc_span span = sdc_column(shape, column);
        double rightmost = 0;
        for (size_t k = 0; k < span.count; k++) {
            double entry = a * jacobian[span.offset + k];
            rightmost += sdc_row(span, k) == column ? entry : fabs(entry);
        }
        if (rightmost >= 1)
            return false;
    }
    return true;
}

/* Whether the problem, linearised at the attempt's end, has an eigenvalue beyond 1 / a. A real one
 * turns the sign of a node's determinant. A complex pair takes the eigenvalues themselves, which
 * are worth their cost in a small ODE in which some unknown feeds itself. */
static bool entries_show_growth(sdc_step *s, double a) {
    const sdc_shape *shape = &s->newton.shape;
    sdc_linearization *linear = s->spare;
    bool is_ode = !sdc_may_have_constraints(&s->problem), any_feeds_itself = false;
    if (sdc_jacobian_at(&s->newton, sdc_instant_in_step(s, 1).t, sdc_step_end(s),
                        linear->jacobian) ||
        (is_ode && plainly_decays(shape, linear->jacobian, a)))
        return false;
    int at_zero = s->ny % 2 ? -1 : 1;
    if (s->implicit && s->implicit->of_piece.orientation != 0)
        at_zero = s->implicit->of_piece.orientation;
    else if (!is_ode || shape->sparse)
        at_zero = sdc_factor(&s->newton, s->implicit ? s->implicit->of_piece.a : 0, linear)
                      ? 0
                      : linear->orientation;
    if (!sdc_factor(&s->newton, a, linear) && linear->orientation == -at_zero)
        return true;
    sdc_matrix jacobian = sdc_shape_view(shape, linear->jacobian);
    for (size_t i = 0; is_ode && i < s->ny; i++)
        any_feeds_itself |= a * *sdc_entry(&jacobian, i, i) > 1;
    return any_feeds_itself && sdc_largest_real_part(shape, linear->jacobian, a) > 1;
}

/* Products show df/dy alone, which in a DAE is only evidence against a suspect. Where they leave
 * one in doubt, factors decide if they are cheap. */
static bool has_growing_mode(sdc_step *s, double a, bool has_suspect) {
    bool is_ode = !sdc_may_have_constraints(&s->problem);
    if (sdc_has_entries(&s->newton))
        return entries_show_growth(s, a);
    if (!is_ode && !has_suspect)
        return false;
    double leftmost = s->implicit ? NAN
                                  : sdc_leftmost_of_system(&s->newton, sdc_instant_in_step(s, 1).t,
                                                           sdc_step_end(s), a);
    if ((is_ode && !isnan(leftmost)) || !has_suspect ||
        !sdc_factors_are_affordable(&s->newton, (double)s->counters.sweeps * (double)s->M))
        return leftmost < 0;
    bool grows = entries_show_growth(s, a);
    s->spare->has_factors = false;
    return grows;
}

static void warn(sdc_step *s, bool is_from_traces) {
    if (!*s->warning.message)
        sdc_fail(
            &s->warning, SDC_DIVERGED,
            "the solution is unstable by t = %.6g, and steps of %.3g would hide its growth. %s",
            s->start.t + s->h, fabs(s->h),
            is_from_traces ? "It grows from unknowns near or below their atol, so it may take off "
                             "at the wrong time: lower atol"
                           : "It may have stayed on a branch that it should have left: lower the "
                             "tolerances, or set dt_max");
}

/* The largest trace gets an atol that resolves it, and the others get the same part of theirs. */
static void lower_atols_of_traces(sdc_step *s) {
    double part = 0;
    for (size_t i = 0; i < s->ny; i++)
        if (size_of_trace(s, i) > 0)
            part = larger(part, fabs(s->state[i]) / s->tolerances.given_atol[i] / LARGEST_TRACE);
    for (size_t i = 0; part > 0 && i < s->ny; i++)
        if (size_of_trace(s, i) > 0)
            sdc_lower_atol(&s->tolerances, i,
                           smaller(part * s->tolerances.given_atol[i], s->tolerances.atol[i]),
                           s->state[i]);
}

static bool any_changes_sign(const sdc_step *s) {
    bool any = false;
    for (size_t i = 0; i < s->ny; i++)
        any |= changes_sign(s, i);
    return any;
}

/* A step that jumps to an unstable root of its equations mostly changes a sign. Since oscillations
 * do so too, such attempts are looked at ever more rarely, unless their sweeps were slow. */
static bool is_due(watch *w, const sdc_step *s, double elapsed, double span) {
    return (any_changes_sign(s) &&
            (__builtin_popcountl(++w->sign_changes) == 1 || s->sweeps > 2 * (int)s->M)) ||
           elapsed >= larger(w->next_look, 1.0 / LOOKS_IN_A_RUN) * span ||
           elapsed - fabs(s->h) < w->growth_seen_at * span;
}

/* Growth that no suspect shows costs a factorization to find, so only the last step is searched for
 * it. Where dg/dz is singular, the sign of a determinant is round-off. */
static sdc_ruling judge(void *state, const sdc_situation *now) {
    watch *w = state;
    sdc_step *s = now->probe->tools;
    double elapsed = fabs(s->start.t + s->h - s->clock.start),
           span = fabs(s->clock.end - s->clock.start);
    if (!sdc_has_taken_jacobians(s) || !is_due(w, s, elapsed, span))
        return sdc_accept();
    double part = elapsed / span;
    w->next_look =
        smaller((floor(part * LOOKS_IN_A_RUN) + 1) / LOOKS_IN_A_RUN, 1 - sdc_round_off_of_terms);
    bool has_suspect = suspects_may_grow(now->probe);
    if ((!has_suspect && part < w->next_look) ||
        !has_growing_mode(s, s->h / most_growth, has_suspect) ||
        sdc_verify_index(s, sdc_instant_in_step(s, 1).t, sdc_step_end(s)))
        return sdc_accept();
    if (!has_suspect) {
        warn(s, false);
        return sdc_accept();
    }
    if (!any_changes_sign(s)) { /* Otherwise it may be the step alone that is unstable. */
        warn(s, true);
        lower_atols_of_traces(s);
    }
    w->growth_seen_at = part;
    sdc_forget_matrices(s);
    return sdc_repeat(FAULT_UNSTABLE, fabs(s->h) / 2);
}

const sdc_guard sdc_guard_instability = {"instability", sizeof(watch), .init = init,
                                         .judge = judge};
