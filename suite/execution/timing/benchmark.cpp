// Only rank 0 calls this, with manual time, so the library can never split the ranks up.
#include "execution/timing/benchmark.h"

#include <benchmark/benchmark.h>

#include <cmath>
#include <cstring>
#include <vector>

namespace {

class Recorder : public benchmark::BenchmarkReporter {
  public:
    timing result = {NAN, 0};

    bool ReportContext(const Context & /*context*/) override {
        return true;
    }

    void ReportRuns(const std::vector<Run> &runs) override {
        if (!runs.empty() && runs[0].iterations > 0)
            result = {runs[0].real_accumulated_time / static_cast<double>(runs[0].iterations),
                      static_cast<long>(runs[0].iterations)};
    }
};

// The library takes the default of each of its flags from the environment as it is loaded, and
// which flags there are depends on its version. So they are hidden from it before that.
void hide_flags(int /*count*/, char ** /*arguments*/, char **environment) {
    static const char prefix[] = "BENCHMARK_";
    static char harmless[] = "SDCDAE_HIDES_BENCHMARK_FLAGS=1";
    for (char **variable = environment; *variable; variable++)
        if (std::strncmp(*variable, prefix, sizeof prefix - 1) == 0)
            *variable = harmless;
}

[[gnu::used, gnu::section(".preinit_array")]] auto *const before_any_library = hide_flags;

} // namespace

timing benchmark_sample(timed_work work, void *context, double min_seconds) {
    bool failed = false;
    auto batch = [&](benchmark::State &state) {
        while (state.KeepRunningBatch(state.max_iterations)) {
            double seconds = work(context, static_cast<long>(state.max_iterations));
            failed = failed || std::isnan(seconds);
            state.SetIterationTime(failed ? min_seconds : seconds);
        }
    };
#ifdef __clang_analyzer__ // which cannot see that the registry takes ownership
    (void)batch;
#else
    benchmark::RegisterBenchmark("sample", batch)->UseManualTime()->MinTime(min_seconds);
#endif
    Recorder recorder;
    benchmark::RunSpecifiedBenchmarks(&recorder);
    benchmark::ClearRegisteredBenchmarks();
    return failed ? timing{NAN, 0} : recorder.result;
}
