/* What the binding offers a program that runs models in Python. The program loads Python's library
 * and then the binding, so it needs neither to be built or started. A function that returns text
 * returns NULL or the cause of its failure, which lasts until the next call. */
#ifndef PYTHON_HOST_H
#define PYTHON_HOST_H

#include <sdcdae/model.h>

typedef struct {
    const char *interpreter;    /* the path of the Python program, which decides on its packages */
    const char *package_parent; /* the folder that holds the package sdcdae */
    /* It gets the exception of any callback, with its traceback, and need not return. */
    void (*on_exception)(const char *traceback);
} python_setup;

typedef struct {
    const char *(*start)(const python_setup *setup);
    /* "Python 3.11.2 with NumPy 1.24.2" */
    const char *(*versions)(void);
    /* Runs the file. The type lasts for ever, and has no `create` of its own. */
    const char *(*load)(const char *path, const sdc_model_type **type);
    const char *(*create)(const sdc_model_type *type, sdc_model *model, const char *const *values);
} python_host;

#define PYTHON_HOST_SYMBOL "sdc_python_host"

#endif
