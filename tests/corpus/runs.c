/* One run of a problem, either counted or timed. */
#include "corpus.h"

#include <dlfcn.h>
#include <float.h>
#include <string.h>
#include <time.h>

/* Enough for every sound run, so that one which crawls ends soon. */
enum { MOST_STEPS = 300000, MOST_STEPS_OF_A_PEER = 3000000 };

struct library {
    __typeof__(sdc_options_make_fast_sized) *make_fast;
    __typeof__(sdc_solver_create_sized) *create;
    __typeof__(sdc_solver_integrate) *integrate;
    __typeof__(sdc_solver_counters_sized) *counters;
    __typeof__(sdc_solver_destroy) *destroy;
    __typeof__(sdc_solver_warning) *warning; /* The first two releases lack it. */
};

const library *load_library(const char *path) {
    static const library own = {sdc_options_make_fast_sized, sdc_solver_create_sized,
                                sdc_solver_integrate,        sdc_solver_counters_sized,
                                sdc_solver_destroy,          sdc_solver_warning};
    if (!path)
        return &own;
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!handle || !dlsym(handle, "sdc_solver_integrate"))
        fail(STATUS_BAD_INPUT, "%s is no libsdcdae.so: %s", path, dlerror());
    library *other = NEW(library, 1);
    *(void **)&other->make_fast = dlsym(handle, "sdc_options_make_fast_sized");
    *(void **)&other->create = dlsym(handle, "sdc_solver_create_sized");
    *(void **)&other->integrate = dlsym(handle, "sdc_solver_integrate");
    *(void **)&other->counters = dlsym(handle, "sdc_solver_counters_sized");
    *(void **)&other->destroy = dlsym(handle, "sdc_solver_destroy");
    *(void **)&other->warning = dlsym(handle, "sdc_solver_warning");
    return other;
}

/* The run that is being counted. A problem's `user` is taken, so this cannot travel there. */
static struct {
    const sdc_problem *problem;
    uint64_t seed;
    long calls, calls_in_t;
    double last_t, *last_y;
    bool only_t_has_changed;
} watched;

/* It depends on the value alone, so that f stays a function of its arguments. */
static double disturbed(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits ^=
        value != 0 && ((bits ^ watched.seed) * 0x9e3779b97f4a7c15U * (2 * watched.seed + 1)) >> 63;
    memcpy(&value, &bits, sizeof bits);
    return value;
}

/* It serves a residual too, whose slope then stands in the place of z. */
static int counted_f(double t, const double *y, const double *z, double *out, void *user) {
    size_t ny = watched.problem->ny;
    watched.only_t_has_changed =
        t != watched.last_t && memcmp(y, watched.last_y, ny * sizeof *y) == 0;
    watched.last_t = t;
    memcpy(watched.last_y, y, ny * sizeof *y);
    watched.calls++;
    watched.calls_in_t += watched.only_t_has_changed;
    int returned =
        (watched.problem->f ? watched.problem->f : watched.problem->residual)(t, y, z, out, user);
    for (size_t i = 0; watched.seed != 0 && i < ny; i++)
        out[i] = disturbed(out[i]);
    return returned;
}

static int counted_g(double t, const double *y, const double *z, double *out, void *user) {
    watched.calls++;
    watched.calls_in_t += watched.only_t_has_changed && t == watched.last_t;
    return watched.problem->g(t, y, z, out, user);
}

/* A solver that is set up for a problem. */
typedef struct {
    instance inst;
    const library *library;
    sdc_solver *solver;
    sdc_error error;
    settings settings;
    stepper *peer;
    double *u;
} runner;

static void destroy_solver(void *object) {
    runner *r = object;
    r->library->destroy(r->solver);
}

static void set_up_library(runner *r, solver_choice solver, double rtol, double atol) {
    const sdc_problem *problem = &r->inst.model.problem;
    sdc_options options = sdc_default_options();
    options.rtol = rtol;
    options.atol = atol;
    options.max_steps = MOST_STEPS;
    options.linear_solver = solver.linear_solver;
    if (solver.is_fast)
        r->library->make_fast(&options, problem, sizeof *problem);
    if (r->library->create(problem, sizeof *problem, &options, &r->solver, &r->error))
        fail(STATUS_FAILED, "%s", r->error.message);
    pool_defer(destroy_solver, r);
}

static runner *new_runner(const subject *s, const sdc_problem *problem, solver_choice solver,
                          double rtol) {
    runner *r = NEW(runner, 1);
    *r = (runner){s->inst, solver.library, .u = NEW(double, s->inst.n)};
    r->inst.model.problem = *problem;
    if (solver.library) {
        set_up_library(r, solver, rtol, rtol * s->scale);
        return r;
    }
    r->settings = (settings){.method = solver.peer,
                             .linear_solver = (int)solver.linear_solver,
                             .t_end = s->inst.model.t_end,
                             .rtol = rtol,
                             .atol = rtol * s->scale,
                             .max_steps = MOST_STEPS_OF_A_PEER};
    r->peer = new_peer(&r->inst, &r->settings);
    return r;
}

/* CVODE would go on for ever where a solution blows up. */
static bool run_peer(runner *r, double t_end) {
    enum { MOST_STEPS_IN_PLACE = 100 };
    bool ok = r->peer->start(r->peer, 0, t_end, r->u);
    for (int steps_in_place = 0; ok && r->peer->t != t_end;) {
        double t = r->peer->t;
        ok = r->peer->step(r->peer) && steps_in_place < MOST_STEPS_IN_PLACE;
        steps_in_place = r->peer->t == t ? steps_in_place + 1 : 0;
    }
    r->peer->state(r->peer, r->u);
    return ok;
}

static bool run(runner *r) {
    double t_end = r->inst.model.t_end;
    memcpy(r->u, r->inst.initial, r->inst.n * sizeof *r->u);
    if (r->library)
        return r->library->integrate(r->solver, 0, t_end, r->u, r->u + r->inst.ny, &r->error) ==
               SDC_OK;
    return run_peer(r, t_end);
}

static const char *message_of(const runner *r, bool ok) {
    if (!ok)
        return r->peer ? r->peer->message : r->error.message;
    return r->library && r->library->warning ? r->library->warning(r->solver) : NULL;
}

outcome run_once(subject *s, solver_choice solver, double rtol, uint64_t seed) {
    sdc_problem counted = s->inst.model.problem;
    *(counted.f ? &counted.f : &counted.residual) = counted_f;
    counted.g = counted.g ? counted_g : NULL;
    watched =
        (__typeof__(watched)){&s->inst.model.problem, seed, .last_y = NEW(double, s->inst.ny)};
    runner *r = new_runner(s, &counted, solver, rtol);
    outcome found = {.ok = run(r), .u = r->u};
    found.message = message_of(r, found.ok);
    found.error = found.ok ? distance(s, r->u, s->solution) : HUGE_VAL;
    if (found.error < s->accuracy)
        found.error = s->accuracy;
    found.calls = watched.calls;
    found.calls_in_t = watched.calls_in_t;
    if (r->peer)
        found.work = r->peer->counters(r->peer);
    else
        r->library->counters(r->solver, &found.work, sizeof found.work);
    return found;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

double time_run(subject *s, solver_choice solver, double rtol) {
    pool_mark mark = pool_now();
    runner *r = new_runner(s, &s->inst.model.problem, solver, rtol);
    run(r);
    double began = now(), elapsed;
    int runs = 0;
    do {
        run(r);
        runs++;
    } while ((elapsed = now() - began) < 1e-3);
    pool_release(mark);
    return elapsed / runs;
}
