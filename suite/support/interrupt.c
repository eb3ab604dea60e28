#include "support/interrupt.h"

#include "support/fail.h"

#include <signal.h>

static volatile sig_atomic_t signal_received;

static void note_signal(int number) {
    signal_received = number;
}

void catch_interrupts(void) {
    struct sigaction wind_up = {.sa_handler = note_signal,
                                .sa_flags = (int)(SA_RESTART | SA_RESETHAND)};
    sigaction(SIGINT, &wind_up, NULL);
    wind_up.sa_flags = SA_RESTART; /* a launcher may pass on a second one */
    sigaction(SIGTERM, &wind_up, NULL);
}

void fail_if_interrupted(void) {
    if (signal_received)
        fail(STATUS_ENVIRONMENT, "interrupted by signal %d", (int)signal_received);
}
