/* Runs on 16 ranks, and compares groups of the first 1, 2, 3 and M with a serial run. A failed
 * assertion aborts them all. */
#include "ball.h"
#include "cases.h"

#include <limits.h>
#include <sdcdae/mpi.h>
#include <stdlib.h>
#include <unistd.h>

static int rank;

/* NULL on the ranks that are left out. */
static sdc_exchange *exchange_of(int ranks, sdc_exchange_kind kind) {
    MPI_Comm comm;
    sdc_exchange *exchange = NULL;
    MPI_Comm_split(MPI_COMM_WORLD, rank < ranks ? 0 : MPI_UNDEFINED, rank, &comm);
    if (comm != MPI_COMM_NULL) {
        assert_int_equal(sdc_exchange_create_mpi(comm, kind, &exchange, NULL), SDC_OK);
        assert_int_equal(sdc_exchange_kind_mpi(exchange), kind);
        MPI_Comm_free(&comm);
    }
    return exchange;
}

/* Those left out sleep, so that the others get the cores. */
static void finish(sdc_exchange *exchange) {
    MPI_Request request;
    sdc_exchange_destroy_mpi(exchange);
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), !done;)
        usleep(1000);
}

static void compare_with_serial(const char *which, int ranks, sdc_exchange_kind kind) {
    sdc_exchange *exchange = exchange_of(ranks, kind);
    if (exchange) {
        trace serial = run(which),
              parallel = run_with(which, (trace_request){.exchange = exchange});
        size_t n = instance_of(which)->n;
        double size = 0;
        assert_true(parallel.ok);
        for (size_t i = 0; i < n; i++)
            size = fmax(size, fabs(serial.u[i]));
        for (size_t i = 0; i < n; i++)
            assert_close(parallel.u[i], serial.u[i],
                         kind != SDC_REDUCE ? 0 : (strstr(which, "rtol") ? 1e-7 : 1e-12) * size);
        if (kind != SDC_REDUCE)
            assert_int_equal(parallel.counters.sweeps, serial.counters.sweeps);
        assert_int_equal(parallel.events.count, serial.events.count);
        for (size_t k = 0; k < serial.events.count; k++)
            assert_close(parallel.events.items[k].t, serial.events.items[k].t,
                         kind != SDC_REDUCE ? 0 : 1e-9);
        if (ranks > 1)
            assert_true(parallel.counters.node_solves < serial.counters.node_solves);
    }
    finish(exchange);
}

TEST(every_rank_count_gives_the_serial_result) {
    static const char *const cases[] = {
        "problem=linear t_end=0.2 preconditioner=MIN-SR-S nodes=16",
        "problem=linear t_end=0.2 preconditioner=MIN-SR-FLEX nodes=5 method=si-sdc",
        "problem=linear t_end=0.2 preconditioner=PICARD nodes=4 stop=error e_tol=1e-6",
        "problem=andrews t_end=0.004 preconditioner=MIN-SR-NS nodes=16 method=si-sdc",
        "problem=andrews t_end=0.004 preconditioner=MIN-SR-S nodes=7 node_solver=newton",
        "problem=andrews t_end=0.004 preconditioner=MIN-SR-NS nodes=4 inexact=true "
        "start=extrapolate",
        "problem=reaction-diffusion t_end=0.1 preconditioner=MIN-SR-S nodes=5 method=si-sdc",
        "problem=reaction-diffusion t_end=0.1 state=fourier nx=50 preconditioner=MIN-SR-S nodes=4",
        "problem=linear t_end=0.2 preconditioner=MIN-SR-S nodes=4 node_family=gauss stop=error "
        "e_tol=1e-8",
        "problem=andrews t_end=0.003 preconditioner=MIN nodes=4 node_family=gauss method=si-sdc "
        "stop=residual",
        "problem=andrews t_end=0.003 preconditioner=MIN-SR-S nodes=5 node_family=lobatto "
        "start=copy",
        "problem=andrews t_end=0.003 preconditioner=VDHS nodes=4 method=sdc-e stop=residual",
        "problem=switching dt=0.5 preconditioner=MIN-SR-NS nodes=4 node_family=gauss start=euler "
        "reuse_jacobian=true",
        "problem=switching rtol=1e-7 preconditioner=MIN-SR-NS nodes=5",
        "problem=switching rtol=1e-7 mode=fast preconditioner=MIN-SR-S nodes=4 method=si-sdc",
        "problem=switching dt=0.5 preconditioner=MIN-SR-NS nodes=4",
        "problem=brusselator-cube side=7 t_end=1 rtol=1e-5 mode=fast preconditioner=MIN-SR-S "
        "nodes=4",
        "problem=nernst-planck side=8 t_end=0.3 rtol=1e-6 mode=fast preconditioner=MIN-SR-S "
        "nodes=4",
        "problem=nernst-planck side=20 t_end=0.05 rtol=1e-4 preconditioner=MIN-SR-S nodes=3",
        "problem=andrews t_end=0.003 preconditioner=MIN-SR-S nodes=4 method=fi-sdc",
        "problem=akzo rtol=1e-6 t_end=5 preconditioner=MIN-SR-S nodes=4 method=fi-sdc",
        "problem=transamp rtol=1e-7 t_end=0.012 mode=fast preconditioner=MIN-SR-S nodes=4",
        "problem=transamp dt=1e-4 t_end=0.005 preconditioner=MIN-SR-S nodes=4 method=fi-sdc",
        "problem=nand rtol=1e-5 t_end=22 preconditioner=MIN-SR-S nodes=4",
        "problem=wscc9 dt=0.02 t_end=0.3 preconditioner=MIN-SR-S nodes=3",
        "problem=fe-heat nx=8 rtol=1e-6 preconditioner=MIN-SR-S nodes=4 linear_solver=krylov",
        "problem=akzo rtol=1e-8 t_end=5 preconditioner=MIN-SR-S nodes=4",
        "problem=transistor rtol=1e-8 t_end=0.012 mode=fast preconditioner=MIN-SR-S nodes=4 "
        "method=si-sdc"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        settings given = settings_of(cases[i]);
        const int counts[] = {1, 2, 3, given.nodes - (given.node_family == SDC_LOBATTO)};
        for (size_t k = 0; k < COUNT_OF(counts); k++)
            for (sdc_exchange_kind kind = SDC_ALLGATHER; kind <= SDC_SHARED; kind++)
                compare_with_serial(cases[i], counts[k], kind);
    }
}

/* The first is large and dense, so that its ranks share the systems. */
TEST(full_gives_the_serial_bits_on_every_rank_count) {
    static const char *const cases[] = {
        "problem=reaction-diffusion nx=32 t_end=0.1 rtol=1e-6 preconditioner=FULL nodes=7",
        "problem=transistor t_end=0.02 rtol=1e-4 mode=fast",
        "problem=nand t_end=22 rtol=1e-4 mode=fast", "problem=switching rtol=1e-7 mode=fast"};
    for (size_t i = 0; i < 3 * COUNT_OF(cases); i++) {
        sdc_exchange *exchange = exchange_of(2 + (int)(i % 3), (sdc_exchange_kind)(i % 3));
        if (exchange) {
            trace serial = run(cases[i / 3]),
                  shared = run_with(cases[i / 3], (trace_request){.exchange = exchange});
            assert_true(shared.ok);
            assert_memory_equal(shared.u, serial.u, instance_of(cases[i / 3])->n * sizeof(double));
        }
        finish(exchange);
    }
}

static int stop_on_rank_1(const sdc_progress *progress, void *user) {
    return rank == 1 && progress->step == 2;
}

static sdc_options on(sdc_exchange *exchange, sdc_options options) {
    options.preconditioner = SDC_MIN_SR_NS;
    options.nodes = 3;
    options.exchange = exchange;
    return options;
}

static void fail_on_rank_1(sdc_exchange *exchange) {
    sdc_options fixed = on(exchange, with_dt(0.25)), adaptive = on(exchange, with_tolerance(1e-4));
    outcome result =
        integrate(wave(rank == 1 ? &(sabotage){0.6, 0, -1} : NULL), fixed, 1, (double[]){0, 1});
    assert_contains(result.error.message, "step 3, node 2 (from t = 0.5): f returned NaN");
    result = integrate(wave(rank == 1 ? &(sabotage){0, SDC_FATAL, -1} : NULL), adaptive, 1,
                       (double[]){0, 1});
    assert_int_equal(result.status, SDC_CALLBACK_FAILED);
    result = integrate(wave(rank == 1 ? &(sabotage){0.5, SDC_RECOVERABLE, 1} : NULL), adaptive, 1,
                       (double[]){0, 1});
    assert_true(result.status == SDC_OK && result.counters.rejected_steps > 0);
    assert_int_equal(integrate(wave(NULL), fixed, 1, (double[]){rank == 1 ? NAN : 0, 1}).status,
                     SDC_INVALID);
    fixed.on_step = stop_on_rank_1;
    result = integrate(wave(NULL), fixed, 1, (double[]){0, 1});
    assert_true(result.status == SDC_STOPPED && result.t == 0.5);
    fixed.preconditioner = SDC_LU;
    assert_contains(integrate(wave(NULL), fixed, 1, (double[]){0, 1}).error.message, "can use 1");
}

static double output_at(sdc_exchange *exchange, double t) {
    sdc_problem problem = wave(NULL);
    sdc_options options = on(exchange, with_tolerance(1e-6));
    sdc_solver *solver;
    double y = 0, z = 1;
    assert_int_equal(sdc_solver_create(&problem, &options, &solver, NULL), SDC_OK);
    assert_int_equal(sdc_solver_start(solver, 0, 1, &y, &z, NULL), SDC_OK);
    assert_int_equal(sdc_solver_advance(solver, t, &y, &z, NULL), SDC_OK);
    sdc_solver_destroy(solver);
    return y;
}

TEST(a_failure_on_one_rank_reaches_all_and_so_does_output) {
    for (sdc_exchange_kind kind = SDC_ALLGATHER; kind <= SDC_SHARED; kind++) {
        sdc_exchange *exchange = exchange_of(3, kind);
        if (exchange) {
            fail_on_rank_1(exchange);
            assert_close(output_at(exchange, 0.37), output_at(NULL, 0.37),
                         kind == SDC_REDUCE ? 1e-12 : 0);
        }
        finish(exchange);
    }
}

static void log_bounces(sdc_exchange *exchange, event_log *log) {
    ball b = {.restitution = 0.8};
    sdc_options options = logging(on(exchange, with_tolerance(1e-8)), log);
    double t_end = time_of_bounce(&b, 20) + 1e-3;
    assert_int_equal(integrate(ball_problem(&b), options, t_end, (double[]){1, 0, 0}).status,
                     SDC_OK);
    assert_int_equal(log->count, 20);
}

TEST(bounces_have_the_same_bits_on_every_rank_count) {
    for (int ranks = 1; ranks <= 3; ranks++) {
        sdc_exchange *exchange = exchange_of(ranks, ranks == 2 ? SDC_ALLGATHER : SDC_SHARED);
        if (exchange) {
            event_log serial = {0}, parallel = {0};
            log_bounces(NULL, &serial);
            log_bounces(exchange, &parallel);
            for (size_t k = 0; k < serial.count; k++)
                assert_close(parallel.events[k].t, serial.events[k].t, 0);
        }
        finish(exchange);
    }
}

/* MPI's profiling interface lets this test pretend that each rank has a host of its own. */
static bool hosts_are_apart;

int MPI_Comm_split_type(MPI_Comm comm, int split_type, int key, MPI_Info info, MPI_Comm *newcomm) {
    return hosts_are_apart ? PMPI_Comm_split(comm, rank, key, newcomm)
                           : PMPI_Comm_split_type(comm, split_type, key, info, newcomm);
}

TEST(shared_falls_back_across_hosts) {
    const char *which = "problem=linear t_end=0.1 preconditioner=MIN-SR-S nodes=16";
    sdc_exchange *exchange;
    hosts_are_apart = true;
    assert_int_equal(sdc_exchange_create_mpi(MPI_COMM_WORLD, SDC_SHARED, &exchange, NULL), SDC_OK);
    assert_int_equal(sdc_exchange_kind_mpi(exchange), SDC_ALLGATHER);
    assert_close(run_with(which, (trace_request){.exchange = exchange}).u[0], run(which).u[0], 0);
    finish(exchange);
    hosts_are_apart = false;
}

static int windows_allowed = INT_MAX;

int MPI_Win_allocate_shared(MPI_Aint size, int disp_unit, MPI_Info info, MPI_Comm comm,
                            void *baseptr, MPI_Win *win) {
    if (windows_allowed-- > 0)
        return PMPI_Win_allocate_shared(size, disp_unit, info, comm, baseptr, win);
    MPI_Comm_call_errhandler(comm, MPI_ERR_NO_MEM);
    return MPI_ERR_NO_MEM;
}

TEST(shared_falls_back_when_a_window_is_refused_at_once_or_later) {
    const char *which = "problem=linear t_end=0.1 preconditioner=MIN-SR-S nodes=16";
    for (int allowed = 0; allowed <= 1; allowed++) {
        sdc_exchange *exchange;
        windows_allowed = allowed;
        assert_int_equal(sdc_exchange_create_mpi(MPI_COMM_WORLD, SDC_SHARED, &exchange, NULL),
                         SDC_OK);
        assert_int_equal(sdc_exchange_kind_mpi(exchange), allowed ? SDC_SHARED : SDC_ALLGATHER);
        assert_close(run_with(which, (trace_request){.exchange = exchange}).u[0], run(which).u[0],
                     0);
        assert_int_equal(sdc_exchange_kind_mpi(exchange), SDC_ALLGATHER);
        finish(exchange);
    }
    windows_allowed = INT_MAX;
}

/* Strided and long, so that the sender has to pack it piece by piece. */
static void send_across_a_gather(sdc_exchange *exchange) {
    enum { COUNT = 1 << 20 };
    double *message = NEW(double, 2 * (size_t)COUNT), ranks[] = {rank, rank};
    const size_t bounds[] = {0, 1, 2};
    MPI_Datatype strided;
    MPI_Request request;
    MPI_Type_vector(COUNT, 1, 2, MPI_DOUBLE, &strided);
    MPI_Type_commit(&strided);
    if (rank == 0) {
        MPI_Isend(message, 1, strided, 1, 0, MPI_COMM_WORLD, &request);
        exchange->gather(exchange, ranks, bounds);
        MPI_Wait(&request, MPI_STATUS_IGNORE);
    } else {
        MPI_Recv(message, 1, strided, 0, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        exchange->gather(exchange, ranks, bounds);
    }
    assert_true(ranks[0] == 0 && ranks[1] == 1);
    MPI_Type_free(&strided);
}

TEST(a_callers_own_message_moves_while_shared_waits) {
    sdc_exchange *exchange = exchange_of(2, SDC_SHARED);
    if (exchange) {
        assert_int_equal(exchange->reserve(exchange, 2), 0);
        send_across_a_gather(exchange);
    }
    finish(exchange);
}

int main(void) {
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    setenv("CMOCKA_TEST_ABORT", "1", 1);
    pool_init();
    int failed = RUN_TESTS(T(every_rank_count_gives_the_serial_result),
                           T(a_failure_on_one_rank_reaches_all_and_so_does_output),
                           T(bounces_have_the_same_bits_on_every_rank_count),
                           T(full_gives_the_serial_bits_on_every_rank_count),
                           T(shared_falls_back_across_hosts),
                           T(shared_falls_back_when_a_window_is_refused_at_once_or_later),
                           T(a_callers_own_message_moves_while_shared_waits));
    MPI_Finalize();
    return failed;
}
