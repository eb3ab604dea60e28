#include "window.h"

#include <sdcdae/mpi.h>

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    sdc_exchange exchange;
    sdc_exchange_kind kind;
    MPI_Comm comm;
    sdc_window window;
} mpi_exchange;

static mpi_exchange *context(const sdc_exchange *self) {
    return self->context;
}

static int gather(sdc_exchange *self, double *values, const size_t *bounds) {
    int counts[SDC_MAX_NODES], offsets[SDC_MAX_NODES];
    for (int rank = 0; rank < self->ranks; rank++) {
        offsets[rank] = (int)bounds[rank];
        counts[rank] = (int)(bounds[rank + 1] - bounds[rank]);
    }
    return MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DOUBLE, values, counts, offsets, MPI_DOUBLE,
                          context(self)->comm);
}

static int sum(sdc_exchange *self, double *values, size_t count) {
    return MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_SUM,
                         context(self)->comm);
}

static int broadcast(sdc_exchange *self, double *values, size_t count, int root) {
    return MPI_Bcast(values, (int)count, MPI_DOUBLE, root, context(self)->comm);
}

static int gather_in_window(sdc_exchange *self, double *values, const size_t *bounds) {
    sdc_window_gather(&context(self)->window, values, bounds);
    return 0;
}

static void fall_back(mpi_exchange *self) {
    self->kind = SDC_ALLGATHER;
    self->exchange.reserve = NULL;
    self->exchange.gather = gather;
}

static int reserve_window(sdc_exchange *self, size_t count) {
    if (!sdc_window_reserve(&context(self)->window, count))
        fall_back(context(self));
    return 0;
}

static sdc_status refuse(sdc_error *error, sdc_status status, const char *message) {
    if (error) {
        *error = (sdc_error){.status = status};
        snprintf(error->message, sizeof error->message, "%s", message);
    }
    return status;
}

static void connect_ranks(mpi_exchange *self, MPI_Comm comm, sdc_exchange_kind kind) {
    MPI_Comm_dup(comm, &self->comm);
    MPI_Comm_set_errhandler(self->comm, MPI_ERRORS_RETURN);
    self->kind = kind == SDC_SHARED && !sdc_window_is_possible(self->comm) ? SDC_ALLGATHER : kind;
    self->exchange = (sdc_exchange){.gather = gather, .context = self};
    MPI_Comm_rank(self->comm, &self->exchange.rank);
    MPI_Comm_size(self->comm, &self->exchange.ranks);
    if (self->kind == SDC_REDUCE) {
        self->exchange.sum = sum;
        self->exchange.broadcast = broadcast;
    } else if (self->kind == SDC_SHARED) {
        sdc_window_init(&self->window, self->comm);
        self->exchange.reserve = reserve_window;
        self->exchange.gather = gather_in_window;
        reserve_window(&self->exchange, 1); /* so that the kind in use is known from the start */
    }
}

sdc_status sdc_exchange_create_mpi(MPI_Comm comm, sdc_exchange_kind kind, sdc_exchange **exchange,
                                   sdc_error *error) {
    int initialized = 0;
    *exchange = NULL;
    MPI_Initialized(&initialized);
    if (!initialized || comm == MPI_COMM_NULL)
        return refuse(error, SDC_INVALID, "an exchange needs MPI_Init and a communicator");
    if ((unsigned)kind > SDC_SHARED)
        return refuse(error, SDC_INVALID, "there is no such kind of exchange");
    mpi_exchange *self = calloc(1, sizeof *self);
    int all_have_memory = self != NULL;
    MPI_Allreduce(MPI_IN_PLACE, &all_have_memory, 1, MPI_INT, MPI_MIN, comm);
    if (!self || !all_have_memory) {
        free(self);
        return refuse(error, SDC_NO_MEMORY, "out of memory");
    }
    connect_ranks(self, comm, kind);
    *exchange = &self->exchange;
    return SDC_OK;
}

sdc_exchange_kind sdc_exchange_kind_mpi(const sdc_exchange *exchange) {
    return context(exchange)->kind;
}

void sdc_exchange_destroy_mpi(sdc_exchange *exchange) {
    if (!exchange)
        return;
    mpi_exchange *self = context(exchange);
    sdc_window_free(&self->window);
    MPI_Comm_free(&self->comm);
    free(self);
}
