/* A user's coefficients as CSV: a preconditioner with the columns nodes, row, col, value and
 * optionally sweep, or a Butcher table with the columns row, col and value. */
#ifndef SCHEME_FILE_H
#define SCHEME_FILE_H

#include "formats/descriptor/settings.h"
#include "support/table.h"

#include <sdcdae/sdcdae.h>

enum { MAX_SCHEME_BYTES = 1 << 24, MAX_LISTED_SWEEPS = 1000 };

typedef struct {
    const char *path, *text;
    int number; /* among an experiment's files, from 0 */
    int stages; /* of a Butcher table, whose A, b and c are in matrices[stages]; otherwise 0 */
    /* By M: a matrix for each sweep up to the last one listed. 0 sweeps for an M that it lacks. */
    int sweeps[SDC_MAX_NODES + 1];
    double *matrices[SDC_MAX_NODES + 1];
} scheme_file;

scheme_file *parse_scheme_file(const char *text, const char *path);
/* table_file.c */
scheme_file *parse_table_file(const char *text, const char *path);

/* Of an entry in either kind of file. */
int entry_index_in(const row *r, const char *column, int most);
double entry_value_in(const row *r);

/* Gives the settings the matrices for their M. Returns NULL, or why the file cannot serve them. */
const char *use_scheme_file(settings *s, const scheme_file *file);
/* For a command line: reads and uses the file that the settings name, if any. */
void load_scheme_file(settings *s);

/* Of the settings' q_delta; 0 for a built-in scheme. */
size_t matrix_bytes(const settings *s);

#endif
