/* Exchanges over MPI, for sdc_options.exchange. Link with sdcdae::mpi. */
#ifndef SDCDAE_MPI_H
#define SDCDAE_MPI_H

#include <mpi.h>
#include <sdcdae/sdcdae.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    SDC_ALLGATHER, /* one collective a sweep; the same bits for every rank count */
    SDC_REDUCE,    /* the paper's: a sum-reduction and a broadcast */
    SDC_SHARED     /* as SDC_ALLGATHER, in shared memory if all ranks are on one host */
} sdc_exchange_kind;

/* Collective over `comm`, which may have at most sdc_options_max_ranks ranks. */
SDC_API sdc_status sdc_exchange_create_mpi(MPI_Comm comm, sdc_exchange_kind kind,
                                           sdc_exchange **exchange, sdc_error *error);

/* The kind in use. SDC_SHARED becomes SDC_ALLGATHER across hosts, where MPI has no shared windows,
 * and as soon as a solver needs more shared memory than there is. */
SDC_API sdc_exchange_kind sdc_exchange_kind_mpi(const sdc_exchange *exchange);

/* Collective. Destroy the solvers that use it first. */
SDC_API void sdc_exchange_destroy_mpi(sdc_exchange *exchange);

#ifdef __cplusplus
}
#endif
#endif
