/* Finds out what the two programs are. */
#include "stages/pair/pair.h"

#include "execution/worker/worker.h"
#include "machine/launch_line.h"
#include "support/files.h"

#include <string.h>
#include <unistd.h>

/* A build folder stands for its program, and a bare name may be on the PATH. */
static const char *program_at(const char *path) {
    if (exists(path_in(path, "manifest.json")))
        fail(STATUS_BAD_INPUT,
             "%s is a result folder; pair takes two programs, and compare two folders", path);
    const char *program = is_folder(path) ? path_in(path, "sdcdae") : path;
    if (!is_folder(program) && access(program, X_OK) == 0)
        return absolute_path(program);
    if (!strchr(program, '/') && is_on_path(program))
        return program;
    fail(STATUS_BAD_INPUT, "%s %s", program,
         exists(program) ? "is not a program" : "does not exist");
}

static void require_sdcdae(const char *program) {
    static const char prefix[] = "sdcdae ";
    process *asked = start_process(&(text_list){(const char *[]){program, "--version"}, 2, 2});
    set_deadline(asked, START_SECONDS);
    const char *line = receive_line(asked);
    if (!line && finish_process(asked) != 0)
        fail(STATUS_BAD_INPUT, "%s does not run: %s", program, last_words(asked));
    if (!line || strncmp(line, prefix, strlen(prefix)) != 0)
        fail(STATUS_BAD_INPUT, "%s is not an sdcdae program", program);
}

/* NULL for a build from before there were workers, which refuses the command. */
static const json_t *environment_of(const char *program) {
    text_list words = launch_line(program, WORKER_COMMAND, 1);
    worker w = {.process = start_process(&words), .deadline = START_SECONDS};
    const json_t *environment = ask_for_environment(&w);
    if (finish_process(w.process) != STATUS_BAD_INPUT && w.error)
        fail(STATUS_ENVIRONMENT, "%s does not work: %s", program, w.error);
    return environment;
}

void meet_builds(pairing *p) {
    for (build_side side = 0; side < BUILDS; side++) {
        p->programs[side] = program_at(p->request.programs[side]);
        require_sdcdae(p->programs[side]);
        p->environments[side] = environment_of(p->programs[side]);
        p->by_runs |= !p->environments[side];
    }
    if (p->by_runs) /* their manifests will tell */
        p->environments[OLD_BUILD] = p->environments[NEW_BUILD] = NULL;
}
