/* What a manifest says about the build and the machine. */
#ifndef ENVIRONMENT_H
#define ENVIRONMENT_H

#include "support/json.h"

#include <stdbool.h>

json_t *describe_environment(bool quick);
/* Identifies a file's contents. */
const char *fingerprint_of_file(const char *path);

#endif
