/* What processor this is, and what libraries the program runs on. */
#ifndef DESCRIPTION_H
#define DESCRIPTION_H

#include "support/json.h"

#include <stdbool.h>

const char *build_commit(void);
const char *describe_cpu(void);
json_t *describe_machine(void);
/* Empty, or a fingerprint of what -march=native meant to the compiler. */
const char *describe_native_target(void);
const char *describe_c_library(void);
const char *describe_mpi(void);
const char *describe_blas(void);
const char *describe_vector_mathematics(void);
/* Netlib's, which is unblocked and many times slower than a tuned one. */
bool uses_reference_blas(void);
/* OpenBLAS's threads slow small solves and fight the ranks for their cores. */
void use_one_blas_thread(void);

#endif
