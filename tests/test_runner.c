/* The parts of the runner and of `compare` that need no clock. */
#include "cases.h"
#include "execution/timing/replay.h"
#include "formats/results/readings.h"
#include "machine/cores.h"
#include "stages/pair/pair.h"
#include "stages/run/journal.h"
#include "support/statistics.h"

#include <stdlib.h>
#include <unistd.h>

#define NUMBERS(...)                                                                               \
    (&(number_list){(double[]){__VA_ARGS__}, COUNT_OF(((double[]){__VA_ARGS__})), 0})

TEST(statistics_match_values_worked_out_by_counting) {
    assert_close(spread_of(NUMBERS(5, 1, 4, 2)).median, 3, 0);
    assert_close(spread_of(NUMBERS(5, 1, 4, 2, 3)).high, 4, 0);
    assert_close(slope_of(NUMBERS(1, 2, 3), NUMBERS(1, 4, 7)), 3, 1e-15);
    /* Of the 20 ways to interleave three and three, 1, 2, 4 and 7 have at most 0 to 3 inversions.
     */
    assert_close(mann_whitney_p(NUMBERS(1, 2, 3), NUMBERS(4, 5, 6)), 1.0 / 20, 1e-15);
    assert_close(mann_whitney_p(NUMBERS(1, 2, 4.5), NUMBERS(4, 5, 6)), 2.0 / 20, 1e-15);
    assert_close(mann_whitney_p(NUMBERS(1, 3, 5), NUMBERS(2, 4, 6)), 7.0 / 20, 1e-15);
    assert_close(mann_whitney_p(NUMBERS(4, 5, 6), NUMBERS(1, 2, 3)), 1, 1e-15);
    assert_close(squared_deviations(NUMBERS(1, 2, 6)), 14, 1e-14);
}

TEST(students_t_matches_its_closed_forms_and_tables) {
    assert_close(student_t(0.5, 1), 1, 1e-9);
    assert_close(student_t(0.2, 2), 0.8 * sqrt(2 / (1 - 0.8 * 0.8)), 1e-9);
    assert_close(student_t(0.01, 7), 3.499, 1e-3);
    assert_close(student_t(0.05, 10), 2.228, 1e-3);
    assert_close(student_t(0.05, 100001), 1.960, 1e-3);
}

/* Of 1, 2, 3, 4 and 100 the middle three are kept. Winsorised, their squared deviations sum to 4.
 */
TEST(a_wild_launch_moves_neither_a_ratio_nor_its_interval) {
    paired_case wild = {.log_ratios = (double[]){1, 100, NAN, 3, 2, 4}};
    paired_case steady = {.log_ratios = (double[]){1, 1, 1, 1, 1, 1}};
    paired_case *cases[] = {&wild, &steady};
    double reach = student_t(0.1, 2) * sqrt(4.0 / (3 * 2));
    time_change alone = estimate_change(&(paired_list){cases, 1, 2}, 0, 6, 0.1);
    assert_close(alone.value, 3, 1e-14);
    assert_close(alone.value + alone.above, 3 + reach, 1e-12);
    time_change both = estimate_change(&(paired_list){cases, 2, 2}, 0, 6, 0.1);
    assert_close(both.value, 2, 1e-14);
    assert_close(both.value - both.below, 2 - reach / 2, 1e-12);
    assert_true(isnan(estimate_change(&(paired_list){cases, 1, 2}, 1, 6, 0.1).value));
}

static reading_list readings(const number_list *seconds, const number_list *slowdowns) {
    reading_list all = {0};
    for (size_t i = 0; i < seconds->count; i++) {
        double slowdown = slowdowns->items[i];
        PUSH(all, reading_of((int)i + 1, seconds->items[i],
                             (sample_marks){slowdown == 1, slowdown, slowdown, 0}));
    }
    return all;
}

TEST(a_speedup_comes_from_the_calm_pairs_and_else_from_the_least_disturbed) {
    reading_list serial = readings(NUMBERS(2, 2, 2, 2, 2, 2, 2), NUMBERS(1, 1, 1, 1, 1, 1, 1));
    reading_list parallel = readings(NUMBERS(2, 1, 2, 1, 2, 1, 2), NUMBERS(2, 1, 2, 1, 2, 1, 2));
    reading_list ratios = ratios_by_round(&serial, &parallel);
    assert_close(calm_spread(&ratios).median, 2, 0);
    assert_close(bounds_of_median(&ratios).least, 2, 0);
    assert_close(bounds_of_median(&ratios).most, 2, 0);

    /* Never calm: the pairs that were slowed alike give the ratio, within wider bounds. */
    serial = readings(NUMBERS(4, 4, 4, 2, 2, 2, 2), NUMBERS(2, 2, 2, 1, 1, 1, 1));
    parallel = readings(NUMBERS(2, 2, 2, 3, 3, 3, 3), NUMBERS(2, 2, 2, 3, 3, 3, 3));
    ratios = ratios_by_round(&serial, &parallel);
    assert_close(calm_spread(&ratios).median, 2, 0);
    assert_close(bounds_of_median(&ratios).least, sqrt(2), 1e-14);
    assert_close(bounds_of_time(&parallel).most, 2, 0);

    parallel.count = 2;
    assert_true(isinf(bounds_of_time(&parallel).most));
}

static placement placed_on(const char *host, unsigned mask, double quota) {
    placement s = {.quota = quota};
    snprintf(s.host, sizeof s.host, "%s", host);
    for (size_t core = 0; core < 8; core++)
        if (mask >> core & 1)
            CPU_SET(core, &s.cores);
    return s;
}

TEST(shared_cores_are_found_and_named) {
    int cores[3];
    assert_null(assign_cores(
        (placement[]){placed_on("a", 3, 8), placed_on("a", 1, 8), placed_on("b", 1, 8)}, 3, cores));
    assert_true(cores[0] == 1 && cores[1] == 0 && cores[2] == 0);
    assert_contains(
        assign_cores((placement[]){placed_on("a", 2, 8), placed_on("a", 2, 8)}, 2, cores),
        "2 ranks on a share cores");
    assert_contains(
        assign_cores((placement[]){placed_on("a", 3, 1.5), placed_on("a", 3, 1.5)}, 2, cores),
        "quota on a allows 1.5");
}

TEST(quotas_are_read_from_both_cgroup_versions) {
    make_folders("cgroups/job/step");
    make_folders("cgroups/cpu,cpuacct/old");
    write_file("cgroups/job/cpu.max", "150000 100000\n");
    write_file("cgroups/job/step/cpu.max", "max 100000\n");
    write_file("cgroups/cpu,cpuacct/old/cpu.cfs_quota_us", "50000\n");
    write_file("cgroups/cpu,cpuacct/old/cpu.cfs_period_us", "100000\n");
    assert_close(cgroup_quota("cgroups", "0::/job/step\n"), 1.5, 0);
    assert_close(cgroup_quota("cgroups", "5:cpuset:/job\n4:cpu,cpuacct:/old\n"), 0.5, 0);
    assert_close(cgroup_quota("cgroups", "4:cpuacct,cpu:/old\n"), 0.5, 0);
    make_folders("cgroups/pod:a:b");
    write_file("cgroups/pod:a:b/cpu.max", "25000 100000\n");
    assert_close(cgroup_quota("cgroups", "0::/pod:a:b\n"), 0.25, 0);
    assert_true(isinf(cgroup_quota("cgroups", "0::/\n")));
}

TEST(a_journal_cut_anywhere_keeps_its_whole_records) {
    remove_file("journal");
    journal *j = open_journal("journal");
    append_record(j, "first\n");
    size_t first_end = j->bytes;
    append_record(j, "second\nrecord\n");
    for (size_t length = j->bytes - 1; length > 0; length--) {
        write_file("cut", read_file("journal", 1000).bytes);
        assert_int_equal(truncate("cut", (off_t)length), 0);
        journal *cut = open_journal("cut");
        assert_int_equal(cut->records, length >= first_end);
        append_record(cut, "next\n");
        text_list records = journal_records(cut);
        assert_string_equal(LAST(records), "next\n");
    }
}

/* A projection is only honest if the replayed rank does exactly a real rank's work. */
TEST(replayed_shares_add_up_to_the_run) {
    static const char *const cases[] = {
        "problem=andrews preconditioner=MIN-SR-S nodes=5 node_solver=newton",
        "problem=linear preconditioner=MIN-SR-NS nodes=3 method=si-sdc",
        "problem=akzo preconditioner=MIN-SR-S nodes=4 mode=fast"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        settings given = settings_of(cases[i]);
        instance *inst = get_instance(&given);
        settings s = resolve(inst, &given, 3);
        region whole = {.t_end = s.t_end, .start = inst->initial};
        job *serial = new_job(&s, &whole, NULL);
        const recording *messages = record_job(&s, &whole);
        long solves = 0;
        time_job(serial, 1);
        for (int rank = 0; rank < 3; rank++) {
            share *own = new_share(&s, &whole, messages, rank);
            assert_false(isnan(time_share(own, 2)));
            assert_int_equal(job_fingerprint(own->job), job_fingerprint(serial));
            solves += sdc_solver_counters(own->job->integrator->solver).node_solves;
        }
        assert_true(solves >= sdc_solver_counters(serial->integrator->solver).node_solves);
        if (!is_adaptive(&s))
            assert_int_equal(solves, sdc_solver_counters(serial->integrator->solver).node_solves);
    }
}

int main(void) {
    pool_init();
    return RUN_TESTS(
        T(statistics_match_values_worked_out_by_counting),
        T(students_t_matches_its_closed_forms_and_tables),
        T(a_wild_launch_moves_neither_a_ratio_nor_its_interval),
        T(a_speedup_comes_from_the_calm_pairs_and_else_from_the_least_disturbed),
        T(shared_cores_are_found_and_named), T(quotas_are_read_from_both_cgroup_versions),
        T(a_journal_cut_anywhere_keeps_its_whole_records), T(replayed_shares_add_up_to_the_run));
}
