/* Google Benchmark, from C. */
#ifndef BENCHMARK_H
#define BENCHMARK_H

#ifdef __cplusplus
extern "C" {
#endif

/* Does the work `iterations` times and returns the seconds it took, or NaN if it failed. It must
 * return, and not unwind. */
typedef double (*timed_work)(void *context, long iterations);

typedef struct {
    double seconds; /* of one iteration; NaN if the work failed */
    long iterations;
} timing;

/* Raises the iterations until they take `min_seconds`, and reports that last batch. */
timing benchmark_sample(timed_work work, void *context, double min_seconds);

#ifdef __cplusplus
}
#endif
#endif
