/* Preconditioners from files and as matrices, and what `contraction` says of them. */
#include "cases.h"
#include "formats/results/iteration.h"
#include "small_problems.h"

static const char *as_file(const settings *s) {
    buffer csv = {0};
    coefficients all = coefficients_of(s);
    size_t M = all.nodes;
    append(&csv, "sweep,nodes,row,col,value\n");
    for (size_t i = 0; i < all.count * M * M; i++)
        appendf(&csv, "%zu,%zu,%zu,%zu,%s\n", i / (M * M) + 1, M, i / M % M + 1, i % M + 1,
                exact_number(all.q_deltas[i]));
    return contents(&csv);
}

static trace trace_of(const settings *given) {
    instance *inst = get_instance(given);
    settings resolved = resolve(inst, given, 1);
    return trace_case(inst, &resolved, &(trace_request){.score = true});
}

TEST(a_file_gives_the_bits_of_the_name) {
    static const char *const cases[] = {"problem=linear nodes=1",
                                        "problem=linear nodes=16 method=si-sdc",
                                        "problem=linear nodes=5 conditions=lanes",
                                        "problem=andrews nodes=4 t_end=0.005 node_solver=newton",
                                        "problem=andrews nodes=3 t_end=0.005 conditions=authors",
                                        "problem=reaction-diffusion nodes=3 nx=16",
                                        "problem=akzo nodes=4 rtol=1e-6 t_end=1",
                                        "problem=pendulum nodes=4 rtol=1e-6 t_end=1 mode=fast"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (int p = SDC_IE; p < SDC_FULL; p++) {
            settings named = settings_of(textf("%s preconditioner=%s", cases[i],
                                               setting_table[SET_PRECONDITIONER].names[p]));
            settings filed = settings_of(textf("%s preconditioner=own.csv", cases[i]));
            assert_null(use_scheme_file(&filed, parse_scheme_file(as_file(&named), "own.csv")));
            trace by_name = trace_of(&named), by_file = trace_of(&filed);
            assert_int_equal(by_file.ok, by_name.ok);
            assert_int_equal(by_file.counters.sweeps, by_name.counters.sweeps);
            assert_memory_equal(by_file.u, by_name.u, get_instance(&named)->n * sizeof(double));
        }
    }
}

typedef struct {
    const char *text;
    buffer values;
} reading;

static void read_it(void *context) {
    reading *r = context;
    const scheme_file *file =
        parse_scheme_file(decode_text(r->text, strlen(r->text), "p.csv"), "p.csv");
    for (int i = 0; i < 4 * file->sweeps[2]; i++)
        append_item(&r->values, " ", textf("%.4g", file->matrices[2][i]));
}

/* The matrices for M = 2, or the refusal. */
static const char *read_as(const char *text) {
    reading r = {text, {0}};
    failure why;
    return attempt(read_it, &r, &why) ? contents(&r.values) : textf("%s", why.message);
}

TEST(files_read_alike_however_they_are_saved) {
    static const char *const alike[] = {
        "nodes,row,col,value\n2,1,1,1/3\n2,2,1,-0.75\n2,2,2,0.25\n",
        "\xef\xbb\xbfValue;Col;Row;Nodes;note\r\n1 / "
        "3;1;1;2;a\r\n\r\n-0,75;1;2;2;\r\n2,5E-1;2;2;2,0;\r\n;;;;\r\n",
        "nodes\trow\tcol\tvalue\tsweep\n2\t2\t2\t'1/4\t\n2\t1\t2\t0\t\n2\t2\t1\t\"\xe2\x88\x92"
        "3/4\"\t\n2\t1\t1\t=1/3\t\n3\t1\t1\t9\t2"};
    for (size_t i = 0; i < COUNT_OF(alike); i++)
        assert_string_equal(read_as(alike[i]), "0.3333 0 -0.75 0.25");
    assert_string_equal(read_as("nodes,row,col,value,sweep\n2,1,1,3,3\n2,2,2,1,1\n"),
                        "0 0 0 1 0 0 0 0 3 0 0 0");
}

TEST(titles_notes_and_further_header_rows_are_passed_over) {
    static const char *const above[] = {"My preconditioner\n",
                                        "My preconditioner,,,\n,,,\nVersion,2,,\n\n",
                                        "\"Best\" one; tuned | twice\nExported 2026-01-02 10:30\n",
                                        "# M = 2, 3 entries\n",
                                        "The columns are, nodes, row, col, value, in this order\n",
                                        "Position,,,Entry\n",
                                        "sep=,\n\"A title\non two lines\",,,\n"};
    static const char *const below[] = {"", "M,m,j,d_mj\n", "(count),1-based,1..M,-\n", "A note\n",
                                        "nodes,row,col,value\n"};
    for (size_t i = 0; i < COUNT_OF(above); i++) {
        for (size_t j = 0; j < COUNT_OF(below); j++) {
            const char *text =
                textf("%snodes,row,col,value\n%s2,1,1,1/3\n# then, 2 more\n2,2,1,-0.75\n"
                      "2,2,2,0.25\n\nSource: my notes,,,\n",
                      above[i], below[j]);
            assert_string_equal(read_as(text), "0.3333 0 -0.75 0.25");
        }
    }
    assert_string_equal(read_as("Tuned, by me\n;nodes;row;col;value\n;2;1;1;0,5\n"), "0.5 0 0 0");
}

TEST(no_entry_is_passed_over_as_a_note) {
    assert_contains(read_as("2,1,1,0.5\nnodes,row,col,value\n2,2,2,1\n"),
                    "p.csv:1: this looks like a row of the table, but the header is below it");
    assert_contains(read_as("Title\nnodes,row,col,value\n2;1;1;0.5\n2,2,2,1\n"),
                    "p.csv:3: the row has 1 cells but the header, in line 2, has 4");
    assert_contains(read_as("2;1;1;0.5\nnodes,row,col,value\n2,2,2,1\n"),
                    "p.csv:1: this looks like");
    assert_contains(read_as("nodes,row,col,value\n'2,'1,'1,'0.5\n2,2,2,1\n"),
                    "p.csv:2: nodes is ''2'");
    assert_contains(read_as("nodes,row,col,value\n=2,=1,=1,=1/3\n2,2,2,1\n"),
                    "p.csv:2: nodes is '=2'");
    assert_contains(read_as("nodes,row,col,value,old\n2,1,1,1,0\nnodes,row,col,new,value\n"),
                    "another order");
    assert_contains(read_as("nodes,row,col,value\nM2,1,1,0.5\n"), "p.csv:2: nodes is 'M2'");
    assert_contains(read_as("nodes,row,col,value\n2,1,1,1\nnodes,col,row,value\n2,1,2,1\n"),
                    "p.csv:3: this header has its columns in another order");
    assert_contains(read_as("Title\nnodes,row,column,value\n2,1,1,1\n"),
                    "p.csv:2: the header has no column 'col'");
}

TEST(mistakes_get_the_file_the_line_and_the_cause) {
    static const char *const rows[][2] = {
        {"2,1,2,0.5,1", "p.csv:3: row 1, col 2 is above the diagonal"},
        {"2,1,1,0.5,1", "p.csv:3: a duplicate of line 2"},
        {"2,2,2,nan,1", "p.csv:3: value is 'nan', which is not a finite"},
        {"2,2,2,1/0,1", "not a finite number"},
        {"2,2,2,1/inf,1", "not a finite number"},
        {"2,2,2,,1", "p.csv:3: value is ''"},
        {"2,2,2,01-Mar,1", "has made a date of a fraction"},
        {"2,2,2,1/3/2026,1", "has made a date of a fraction"},
        {"2,0,0,1,1", "p.csv:3: row is '0'; it must be a whole number from 1 to 2"},
        {"2,3,1,1,1", "row is '3'"},
        {"33,1,1,1,1", "nodes is '33'"},
        {"2,2,2,1,0", "sweep is '0'"},
        {"2,2,2,1,", "p.csv:3: either this entry or that in line 2 has no sweep"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_contains(read_as(textf("nodes,row,col,value,sweep\n2,1,1,1,1\n%s\n", rows[i][0])),
                        rows[i][1]);
    assert_contains(read_as("nodes,row,column,value\n"), "p.csv:1: the header has no column 'col'");
    assert_contains(read_as("nodes,row,col,value,sweeps\n2,1,1,1,2"), "did you mean 'sweep'?");
    assert_contains(read_as("nodes,row,col,value\n"), "no entries");
}

TEST(the_library_copies_matrices_and_refuses_wrong_ones) {
    double q_delta[] = {0.25, 0, 0, 0.5, 0.25, 0, 0.5, 0.25}, y = 0, z = 1;
    sdc_options options = with_dt(0.1);
    options.nodes = 2;
    options.q_delta = q_delta;
    assert_contains(integrate(wave(NULL), options, 1, (double[]){0, 1}).error.message,
                    "set both or neither");
    options.preconditioner = SDC_CUSTOM;
    assert_int_equal(sdc_options_max_ranks(&options), 2);
    options.q_delta_count = 2;
    assert_int_equal(sdc_options_max_ranks(&options), 1);

    sdc_problem problem = wave(NULL);
    sdc_solver *solver;
    sdc_options_make_fast(&options, &problem);
    assert_true(options.preconditioner == SDC_CUSTOM && options.nodes == 2);
    assert_int_equal(sdc_solver_create(&problem, &options, &solver, NULL), SDC_OK);
    q_delta[0] = q_delta[4] = NAN;
    assert_int_equal(sdc_solver_integrate(solver, 0, 1, &y, &z, NULL), SDC_OK);
    assert_close(y, sin(1), 1e-4);
    sdc_solver_destroy(solver);
    assert_contains(integrate(problem, options, 1, (double[]){0, 1}).error.message,
                    "nan in row 1, column 1 of matrix 1");
    q_delta[0] = q_delta[4] = q_delta[5] = 1;
    assert_contains(integrate(problem, options, 1, (double[]){0, 1}).error.message,
                    "row 1, column 2 of matrix 2");
}

TEST(a_large_matrix_does_not_pass_for_converged) {
    static const char *const problems[] = {
        "problem=linear", "problem=linear method=si-sdc conditions=lanes",
        "problem=andrews reference=refined", "problem=andrews reference=refined mode=fast"};
    static const double sizes[] = {3, 30, -30, 1e3, 1e15, 1e300};
    size_t successes = 0;
    for (size_t i = 0; i < COUNT_OF(problems) * COUNT_OF(sizes); i++) {
        const char *which =
            textf("%s nodes=3 preconditioner=large.csv", problems[i / COUNT_OF(sizes)]);
        double d = sizes[i % COUNT_OF(sizes)];
        const scheme_file *file = parse_scheme_file(
            textf("nodes,row,col,value\n3,1,1,%g\n3,2,2,%g\n3,3,3,%g", d, d, d), "large.csv");
        settings adaptive = settings_of(textf("%s rtol=1e-6 max_steps=5000", which)),
                 fixed = settings_of(which);
        use_scheme_file(&adaptive, file);
        use_scheme_file(&fixed, file);
        trace t = trace_of(&adaptive);
        if (t.ok)
            assert_close(t.error.all, 0, 1e-5);
        successes += t.ok;
        t = trace_of(&fixed);
        assert_true(!t.ok || t.counters.steps_at_k_max > 0);
    }
    assert_true(successes >= COUNT_OF(problems));
}

/* y' = lambda y, as its real and imaginary parts. */
static int dahlquist(double t, const double *y, const double *z, double *out, void *lambda) {
    double complex slope = *(double complex *)lambda * (y[0] + y[1] * I);
    out[0] = creal(slope);
    out[1] = cimag(slope);
    return SDC_SUCCESS;
}

static void note_end(const sdc_progress *progress, void *ends) {
    ((double complex *)ends)[progress->sweeps] = (progress->y[0] + progress->y[1] * I);
}

/* y after each sweep of one real step. */
static const double complex *sweep_on(const settings *s, double complex lambda, int sweeps) {
    double complex *ends = NEW(double complex, (size_t)sweeps + 1);
    sdc_options options = options_of(s);
    options.dt = 1;
    options.k_max = sweeps;
    options.on_sweep = note_end;
    options.user = ends;
    assert_int_equal(integrate((sdc_problem){.ny = 2, .f = dahlquist, .user = &lambda}, options, 1,
                               (double[]){1, 0})
                         .status,
                     SDC_OK);
    return ends;
}

/* Errors oscillate where eigenvalues are complex, so the largest increment of a few sweeps counts.
 */
static double increment_near(const double complex *ends, int sweep) {
    double largest = 0;
    for (int k = sweep; k < sweep + 6; k++)
        largest = fmax(largest, cabs(ends[k + 1] - ends[k]));
    return largest;
}

TEST(real_sweeps_contract_at_the_spectral_radius) {
    const double complex places[] = {-3, -20, -1000, (-2 + 8 * I), (0 + 30 * I)};
    size_t compared = 0;
    for (size_t i = 0; i < 3 * COUNT_OF(places) * SDC_FULL; i++) {
        settings s = settings_of(textf("nodes=%zu preconditioner=%s", 3 + i % 3,
                                       setting_table[SET_PRECONDITIONER].names[i / 3 % SDC_FULL]));
        double complex z = places[i / 3 / SDC_FULL];
        iteration it = iteration_of(&s, 0);
        double radius = spectral_radius(&it, z);
        int last = (int)fmin(27 / fabs(log(radius)), 400); /* short of round-off */
        if (last < 22)
            continue;
        const double complex *ends = sweep_on(&s, z, last + 6);
        double rate = pow(increment_near(ends, last) / increment_near(ends, 8), 1.0 / (last - 8));
        assert_close(rate / radius, 1, 0.1);
        compared++;
    }
    assert_true(compared >= 40);
}

TEST(real_steps_amplify_as_predicted) {
    static const char *const schemes[] = {"preconditioner=IE",
                                          "preconditioner=LU start=zero",
                                          "preconditioner=EE method=si-sdc",
                                          "preconditioner=MIN-SR-FLEX method=si-sdc start=slope",
                                          "preconditioner=MIN-SR-NS",
                                          "preconditioner=FULL"};
    const double complex z = (-7 + 3 * I);
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        for (int sweeps = 1; sweeps <= 7; sweeps += 3) {
            settings s = settings_of(textf("nodes=4 %s", schemes[i]));
            iteration it = iteration_of(&s, sweeps);
            assert_close(step_amplification(&it, z) / cabs(sweep_on(&s, z, sweeps)[sweeps]), 1,
                         1e-6);
        }
    }
}

TEST(the_prediction_is_what_the_stability_experiment_finds) {
    for (int i = 0; i < 6; i++) {
        const char *which =
            textf("problem=heat-modes preconditioner=MIN-SR-S e_tol=0 nodes=%d method=%s",
                  12 + i / 2, i % 2 ? "si-sdc" : "sdc-c");
        settings s = settings_of(which);
        iteration it = iteration_of(&s, 25);
        trace t = run(which);
        for (int mode = 1; mode <= 128; mode++)
            assert_close(step_amplification(&it, -0.05 * pow(2 * M_PI * mode, 2)),
                         fabs(t.u[mode - 1]), 1e-6);
    }
}

/* Those of MIN-SR-NS are 0 and M - 1 (Caklovic, Lunet, Goetschel and Ruprecht). */
TEST(limits_are_those_of_the_radius) {
    settings nonstiff = settings_of("nodes=4 preconditioner=MIN-SR-NS"),
             euler = settings_of("nodes=4 preconditioner=IE");
    iteration it = iteration_of(&nonstiff, 0);
    assert_close(nonstiff_limit(&it), 0, 1e-3);
    assert_close(stiff_limit(&it), 3, 1e-9);
    it = iteration_of(&euler, 0);
    assert_close(nonstiff_limit(&it), spectral_radius(&it, -1e-8) / 1e-8, 1e-6);
    assert_close(stiff_limit(&it), spectral_radius(&it, -1e10), 1e-6);
}

int main(void) {
    pool_init();
    return RUN_TESTS(
        T(a_file_gives_the_bits_of_the_name), T(files_read_alike_however_they_are_saved),
        T(titles_notes_and_further_header_rows_are_passed_over),
        T(no_entry_is_passed_over_as_a_note), T(mistakes_get_the_file_the_line_and_the_cause),
        T(the_library_copies_matrices_and_refuses_wrong_ones),
        T(a_large_matrix_does_not_pass_for_converged),
        T(real_sweeps_contract_at_the_spectral_radius), T(real_steps_amplify_as_predicted),
        T(the_prediction_is_what_the_stability_experiment_finds),
        T(limits_are_those_of_the_radius));
}
