/* Models in Python. Python is loaded when the first is asked for. */
#ifndef MODEL_PYTHON_H
#define MODEL_PYTHON_H

#include <sdcdae/model.h>

/* Loads it, and returns NULL or why it cannot be had. */
const char *why_no_python(void);
/* "Python 3.11.2 with NumPy 1.24.2", or NULL if it has not been loaded. */
const char *python_in_use(void);

/* NULL comes with a cause. From here on, an exception in a callback is a failure of the program. */
const sdc_model_type *load_python_type(const char *path, const char **cause);
/* The path of one of the package's files. The package must have been found. */
const char *file_of_python_package(const char *name);
/* In place of the type's `create`. */
const char *create_python_model(const sdc_model_type *type, sdc_model *model,
                                const char *const *values);

#endif
