#include "formats/descriptor/kind.h"

#include "support/text.h"

static const kind kinds[] = {
    {"work-precision", "time of the run against its error", TIME_RUN, .along = ALONG_ANY_NUMBER},
    {"sweeps", "time against error after each sweep of one step", TIME_SWEEPS, .fixed_steps = true,
     .shows_speedups = true},
    {"speedup", "speedup and efficiency over a serial baseline", TIME_RUN, .shows_speedups = true,
     .along = ALONG_ANY_NUMBER},
    {"steps", "the solution, and the time of each step", TIME_EVERY_STEP, .fixed_steps = true},
    {"timeline", "one step as a timeline of each rank", TIME_SHARES, .fixed_steps = true},
    {"order", "error against dt, with fitted slopes", TIME_NOTHING, .fixed_steps = true},
    {"accuracy", "error and sweeps against M, untimed", TIME_NOTHING, .along = ALONG_ANY_NUMBER},
    {"stability", "growth of a perturbation against M", TIME_NOTHING, .fixed_steps = true,
     .amplification = true, .along = ALONG_ANY_NUMBER},
    {"break-even", "speedup over one rank against the cost of a node solve", TIME_RUN,
     .along = ALONG_PARAMETER},
    {"peers", "time to given errors, beside other solvers", TIME_RUN, .compares_solvers = true,
     .along = ALONG_PARAMETER},
    {"large", "time against error and against size, in parallel and beside other solvers", TIME_RUN,
     .compares_solvers = true, .along = ALONG_PARAMETER},
    {"contraction", "how fast sweeps contract on y' = lambda y, and where k of them are stable",
     TIME_NOTHING, .fixed_steps = true, .amplification = true, .usual_problem = "heat-modes"},
    {"league", "preconditioners ranked by sweeps, counted speedup and time at equal error",
     TIME_RUN, .is_league = true, .stops_early = true, .shows_speedups = true},
    {"grid", "time, LTE and L-infinity error against dt, and the fastest scheme for each accuracy",
     TIME_RUN, .fixed_steps = true, .stops_early = true, .needs_step_errors = true},
    {"stack", "the time of each case, by the part of the software stack that it spends it in",
     .timed = TIME_RUN},
};

const char *const *kind_names(void) {
    const char **names = NEW(const char *, COUNT_OF(kinds) + 1);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        names[i] = kinds[i].name;
    return names;
}

const kind *find_kind(const char *name) {
    int index = find_name(name, kind_names());
    return index < 0 ? NULL : &kinds[index];
}
