/* A user's preconditioner: CSV with the columns nodes, row, col, value and optionally sweep. */
#ifndef SCHEME_FILE_H
#define SCHEME_FILE_H

#include "formats/descriptor/settings.h"

#include <sdcdae/sdcdae.h>

enum { MAX_SCHEME_BYTES = 1 << 24, MAX_LISTED_SWEEPS = 1000 };

typedef struct {
    const char *path, *text;
    int number; /* among an experiment's files, from 0 */
    /* By M: a matrix for each sweep up to the last one listed. 0 sweeps for an M that it lacks. */
    int sweeps[SDC_MAX_NODES + 1];
    double *matrices[SDC_MAX_NODES + 1];
} scheme_file;

scheme_file *parse_scheme_file(const char *text, const char *path);
/* Gives the settings the matrices for their M. Returns NULL, or why the file cannot serve them. */
const char *use_scheme_file(settings *s, const scheme_file *file);
/* For a command line: reads and uses the file that the settings name, if any. */
void load_scheme_file(settings *s);

/* Of the settings' q_delta; 0 for a built-in preconditioner. */
size_t matrix_bytes(const settings *s);

/* The matrices of the first sweeps, of a built-in preconditioner too. */
typedef struct {
    size_t nodes, count;
    const double *values;
} q_delta_list;

q_delta_list q_deltas_of(const settings *s);
/* Counted from 0; the last for any later one. */
const double *q_delta_of_sweep(const q_delta_list *list, size_t sweep);
/* NULL, or where the matrices of two files differ. */
const char *how_matrices_differ(const settings *before, const settings *after);

#endif
