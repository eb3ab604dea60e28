#include "execution/peers/radau5_library.h"

#include "execution/peers/peers.h"

#include <dlfcn.h>
#include <stdlib.h>

jmp_buf *radau5_escape;

/* deSolve reports through these, and R's own would crash without a session. The program exports
 * them, so that they are found first. */
SDC_API void rexit_(const char *message, size_t length) {
    (void)message, (void)length;
    if (radau5_escape)
        longjmp(*radau5_escape, 1);
    abort();
}

SDC_API void Rf_error(void) {
    rexit_(NULL, 0);
}

SDC_API void Rf_warning(void) {}
SDC_API void Rprintf(void) {}
SDC_API void dblepr_(void) {}
SDC_API void intpr_(void) {}

radau5_function *find_radau5(void) {
    static void *library;
    static bool has_tried;
    const char *path = getenv("SDCDAE_DESOLVE");
    if (!has_tried)
        library = dlopen(path ? path : "/usr/lib/R/site-library/deSolve/libs/deSolve.so",
                         RTLD_NOW | RTLD_LOCAL);
    has_tried = true;
    radau5_function *found = NULL;
    if (library)
        *(void **)&found = dlsym(library, "radau5_");
    return found;
}

const char *radau5_description(void) {
    return find_radau5() ? "RADAU5 from R's deSolve" : NULL;
}
