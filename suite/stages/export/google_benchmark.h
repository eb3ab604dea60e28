/* A result folder as Google Benchmark's JSON, which many dashboards read. */
#ifndef GOOGLE_BENCHMARK_H
#define GOOGLE_BENCHMARK_H

#include "formats/results/results.h"

typedef enum { EXPORT_SAMPLES, EXPORT_AGGREGATES, EXPORT_MEDIANS } export_form;

json_t *as_google_benchmark(const result_folder *folder, export_form form);

#endif
