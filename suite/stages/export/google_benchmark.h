/* A result folder as Google Benchmark's JSON, which many dashboards read. */
#ifndef GOOGLE_BENCHMARK_H
#define GOOGLE_BENCHMARK_H

#include "formats/results/results.h"

json_t *as_google_benchmark(const result_folder *folder, bool aggregates_only);

#endif
