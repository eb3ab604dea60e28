#include "cli/arguments.h"
#include "execution/ranks/joint_solve.h"
#include "execution/timing/clocks.h"
#include "execution/timing/exchange_cost.h"
#include "stages/run/accuracy_round.h"

#include <math.h>
#include <stdio.h>

void start_ranks(const arguments *given) {
    static const task_function tasks[TASK_COUNT] = {serve_solve, serve_timing, serve_exchange,
                                                    serve_contention_probe, serve_accuracy_round};
    const char *text = flag_value(given, "ranks");
    double expected = 0;
    if (text && (!parse_number(text, &expected) || expected < 1 || expected != floor(expected)))
        fail(STATUS_BAD_INPUT, "--ranks is '%s'; it must be a whole number from 1", text);
    ranks_start(tasks, expected > 1);
    /* Open MPI 5 may put the first piece of a long line into the other stream, so write it whole.
     */
    static char whole_output[1 << 16];
    if (the_ranks()->size > 1)
        setvbuf(stdout, whole_output, _IOFBF, sizeof whole_output);
    if (text && expected != the_ranks()->size)
        fail(STATUS_ENVIRONMENT,
             "--ranks is %s, but MPI sees %d rank(s); start with mpiexec -n %s, and with the "
             "launcher of the MPI that sdcdae was built with",
             text, the_ranks()->size, text);
}
