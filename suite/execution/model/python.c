#include "execution/model/python.h"

#include "machine/launch_line.h"
#include "support/files.h"
#include "support/process.h"

#include <binding/host.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#define BINDING_FILE "sdcdae/_binding.abi3.so"

/* These outlive the pool. */
typedef struct loaded_file {
    struct loaded_file *next;
    const sdc_model_type *type;
    char path[];
} loaded_file;

static struct {
    const python_host *host;
    char obstacle[1000], versions[100];
    loaded_file *files;
} python;

/* Beside a program that is installed, or in its build folder. */
static const char *find_package_parent(void) {
    const char *const places[] = {PYTHON_FROM_PROGRAM, "python", "../python"};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        const char *folder = path_in(folder_of(own_program()), places[i]);
        if (exists(path_in(folder, BINDING_FILE)))
            return absolute_path(folder);
    }
    return NULL;
}

const char *file_of_python_package(const char *name) {
    return textf("%s/sdcdae/%s", find_package_parent(), name);
}

typedef struct {
    const char *command, *interpreter, *library;
} candidate;

static void ask_where_it_is(void *context) {
    candidate *c = context;
    text_list words = {0};
    PUSH(words, c->command);
    PUSH(words, file_of_python_package("_locate.py"));
    process *p = start_process(&words);
    for (const char *line; (line = receive_line(p));) /* A start-up file may print lines before. */
        c->interpreter = c->library, c->library = line;
    if (finish_process(p) != 0 || !c->interpreter)
        fail(STATUS_ENVIRONMENT, "%s will not do, as %s", c->command, last_words(p));
}

/* Returns NULL, or what is wrong with each. */
static const char *choose_python(candidate *chosen) {
    const char *named = getenv("SDCDAE_PYTHON");
    const char *const usual[] = {"python3", "/usr/bin/python3", NULL}, *const own[] = {named, NULL};
    buffer reasons = {0};
    for (const char *const *command = named && *named ? own : usual; *command; command++) {
        failure why;
        *chosen = (candidate){.command = *command};
        if (attempt(ask_where_it_is, chosen, &why))
            return NULL;
        append_item(&reasons, "; ", why.message);
    }
    return textf(
        "%s. Install python3-dev and python3-numpy, or name another Python in SDCDAE_PYTHON",
        contents(&reasons));
}

static void end_with_exception(const char *traceback) {
    fail(STATUS_FAILED, "the model has failed in Python: %s", traceback);
}

/* Python's extension modules find its functions only if those are global. NumPy may bring a BLAS of
 * its own, which must keep to one thread as ours does. */
static const char *start_python(void) {
    const char *package_parent = find_package_parent();
    candidate found = {0};
    if (!package_parent)
        return "this sdcdae was built without its Python binding, which needs python3-dev";
    const char *cause = choose_python(&found);
    if (cause)
        return cause;
    setenv("OPENBLAS_NUM_THREADS", "1", 0);
    setenv("MKL_NUM_THREADS", "1", 0);
    if (!dlopen(found.library, RTLD_NOW | RTLD_GLOBAL))
        return dlerror();
    const python_host *host = load_export(path_in(package_parent, BINDING_FILE), "binding",
                                          PYTHON_HOST_SYMBOL, "to be built again", &cause);
    if (!host || (cause = host->start(
                      &(python_setup){found.interpreter, package_parent, end_with_exception})))
        return cause;
    snprintf(python.versions, sizeof python.versions, "%s", host->versions());
    python.host = host;
    return NULL;
}

const char *why_no_python(void) {
    const char *cause = python.host || *python.obstacle ? NULL : start_python();
    if (cause)
        snprintf(python.obstacle, sizeof python.obstacle, "%s", cause);
    return python.host ? NULL : python.obstacle;
}

const char *python_in_use(void) {
    return python.host ? python.versions : NULL;
}

/* A file is run once, as a shared object is loaded once. */
const sdc_model_type *load_python_type(const char *path, const char **cause) {
    const sdc_model_type *type;
    if (!exists(path)) {
        *cause = textf("cannot load the problem: there is no file %s", path);
        return NULL;
    }
    if (why_no_python())
        fail(STATUS_ENVIRONMENT, "%s needs Python: %s", path, why_no_python());
    const char *whole = absolute_path(path);
    for (const loaded_file *file = python.files; file; file = file->next)
        if (strcmp(file->path, whole) == 0)
            return file->type;
    if ((*cause = python.host->load(whole, &type))) {
        *cause = textf("cannot load %s: %s", path, *cause);
        return NULL;
    }
    loaded_file *file = malloc(sizeof *file + strlen(whole) + 1);
    if (!file)
        fail(STATUS_ENVIRONMENT, "out of memory");
    *file = (loaded_file){python.files, type};
    memcpy(file->path, whole, strlen(whole) + 1);
    python.files = file;
    return type;
}

const char *create_python_model(const sdc_model_type *type, sdc_model *model,
                                const char *const *values) {
    return python.host->create(type, model, values);
}
