/* What a manifest says about the build and the machine. */
#ifndef ENVIRONMENT_H
#define ENVIRONMENT_H

#include "support/json.h"

#include <stdbool.h>

const char *build_commit(void);
const char *describe_cpu(void);
const char *describe_mpi(void);
json_t *describe_environment(bool quick);
/* Identifies a file's contents. */
const char *fingerprint_of_file(const char *path);
/* Netlib's, which is unblocked and many times slower than a tuned one. */
bool uses_reference_blas(void);
/* OpenBLAS's threads slow small solves and fight the ranks for their cores. */
void use_one_blas_thread(void);

#endif
