#include "execution/ranks/packed_settings.h"

#include "execution/model/authors.h"
#include "execution/model/python.h"
#include "formats/descriptor/scheme_file.h"

#include <stdio.h>

void pack_settings(const settings *s, packed_settings *packed) {
    packed->settings = *s;
    packed->has_python = python_in_use();
    snprintf(packed->problem, sizeof packed->problem, "%s", s->problem);
    snprintf(packed->method_file, sizeof packed->method_file, "%s", s->method_file);
    snprintf(packed->params, sizeof packed->params, "%s", s->params);
    snprintf(packed->preconditioner_file, sizeof packed->preconditioner_file, "%s",
             s->preconditioner_file);
}

void send_unawaited(const void *bytes, size_t count, int rank, int tag, MPI_Comm comm) {
    MPI_Request request;
    MPI_Isend(bytes, (int)count, MPI_BYTE, rank, tag, comm, &request);
    MPI_Request_free(&request);
} // NOLINT(clang-analyzer-optin.mpi.MPI-Checker): it does not know MPI_Request_free

void send_matrices(const settings *s, int rank, int tag, MPI_Comm comm) {
    if (matrix_bytes(s) > 0)
        send_unawaited(s->q_delta, matrix_bytes(s), rank, tag, comm);
}

const settings *unpack_settings(packed_settings *packed, int tag, MPI_Comm comm) {
    settings *s = &packed->settings;
    follow_choice_of_python(packed->has_python);
    s->problem = packed->problem;
    s->method_file = packed->method_file;
    s->preconditioner_file = packed->preconditioner_file;
    s->params = packed->params;
    void *matrices = pool_allocate(matrix_bytes(s), 1);
    if (matrix_bytes(s) > 0)
        MPI_Recv(matrices, (int)matrix_bytes(s), MPI_BYTE, 0, tag, comm, MPI_STATUS_IGNORE);
    s->q_delta = matrices;
    return s;
}
