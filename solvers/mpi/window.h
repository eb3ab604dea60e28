/* A gather through an MPI-3 shared window, for ranks on one host. */
#ifndef SDC_WINDOW_H
#define SDC_WINDOW_H

#include <mpi.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    MPI_Comm comm;
    MPI_Win handle;
    int rank, ranks;
    char *memory;    /* NULL until reserved */
    size_t capacity; /* values in a mailbox */
    unsigned long round;
    bool cores_are_shared;
} sdc_window;

/* All are collective. */
bool sdc_window_is_possible(MPI_Comm comm);
void sdc_window_init(sdc_window *window, MPI_Comm comm);
/* False on all ranks if MPI has no such windows, or no room. */
bool sdc_window_reserve(sdc_window *window, size_t count);
void sdc_window_gather(sdc_window *window, double *values, const size_t *bounds);
void sdc_window_free(sdc_window *window);

#endif
