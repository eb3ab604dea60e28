/* A case's settings on their way from rank 0 to another rank. */
#ifndef PACKED_SETTINGS_H
#define PACKED_SETTINGS_H

#include "formats/descriptor/settings.h"

#include <limits.h>
#include <mpi.h>

/* Settings with their texts, to be sent as bytes. */
typedef struct {
    settings settings;
    char problem[PATH_MAX + MAX_TEXT_SETTING], params[MAX_TEXT_SETTING];
    char method_file[PATH_MAX + MAX_TEXT_SETTING], preconditioner_file[MAX_TEXT_SETTING];
    bool has_python; /* Rank 0 has checked the case, and so has loaded Python if that needs it. */
} packed_settings;

void pack_settings(const settings *s, packed_settings *packed);
/* The bytes must stay in place until the rank has answered. */
void send_unawaited(const void *bytes, size_t count, int rank, int tag, MPI_Comm comm);
/* A file's matrices follow the settings in that way, since another host may not see the file. */
void send_matrices(const settings *s, int rank, int tag, MPI_Comm comm);
/* Receives those too. */
const settings *unpack_settings(packed_settings *packed, int tag, MPI_Comm comm);

#endif
