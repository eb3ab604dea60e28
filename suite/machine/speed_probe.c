/* The calibration kernel's time wanders by a third with the state of caches and predictors. This
 * loop needs neither, but fills the core's arithmetic units. So its time follows the clock, and
 * nearly doubles while another thread shares the core. */
#include "machine/speed_probe.h"

#include "support/statistics.h"

enum { TURNS = 12000, TRIES = 3 };

static void add_in_registers(void) {
    unsigned long a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8;
    for (unsigned long i = 0; i < TURNS; i++) {
        a += i, b ^= i, c += i, d ^= i, e += i, f ^= i, g += i, h ^= i;
        /* The compiler must do each of them. */
        __asm__ volatile(""
                         : "+r"(a), "+r"(b), "+r"(c), "+r"(d), "+r"(e), "+r"(f), "+r"(g), "+r"(h));
    }
}

double probe_seconds(void) {
    double seconds[TRIES];
    for (int try = 0; try < TRIES; try++) {
        double began = now();
        add_in_registers();
        seconds[try] = now() - began;
    }
    pool_mark mark = pool_now();
    double median = spread_of(&(number_list){seconds, TRIES, TRIES}).median;
    pool_release(mark); /* a wait makes thousands of probes */
    return median;
}
