#include "formats/figure/figure.h"

#include "support/files.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

struct drawing {
    pid_t process; /* 0 once it has ended */
    const char *folder, *name;
    text_list drafts;
};

/* gnuplot draws under a hidden name, so that no picture is ever half written. */
static const char *draft_path(const drawing *d, const char *format) {
    return textf("%s/.draft.%s.%s", d->folder, d->name, format);
}

static void abandon(void *object) {
    const drawing *d = object;
    if (d->process > 0)
        waitpid(d->process, NULL, 0);
    EACH (draft, d->drafts)
        unlink(*draft);
}

/* Without a UTF-8 locale gnuplot warns of iconv for each label, and with a user's own it may write
 * decimal commas. */
static char **with_plain_locale(void) {
    LIST(char *) variables = {0};
    for (char **variable = environ; *variable; variable++)
        if (strncmp(*variable, "LC_ALL=", strlen("LC_ALL=")) != 0)
            PUSH(variables, *variable);
    PUSH(variables, "LC_ALL=C.UTF-8");
    PUSH(variables, NULL);
    return variables.items;
}

/* Returns an errno. posix_spawn cannot change the folder itself before glibc 2.29. */
static int spawn_in(const char *folder, char **arguments, pid_t *process) {
    char **variables = with_plain_locale();
    int here = open(".", O_PATH | O_CLOEXEC);
    if (here < 0 || chdir(folder) != 0)
        fail(STATUS_ENVIRONMENT, "cannot enter %s: %s", folder, strerror(errno));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    int error = posix_spawnp(process, arguments[0], &actions, NULL, arguments, variables);
    posix_spawn_file_actions_destroy(&actions);
    if (fchdir(here) != 0)
        fail(STATUS_ENVIRONMENT, "cannot return from %s: %s", folder, strerror(errno));
    close(here);
    return error;
}

void write_script(const figure *f, const char *folder, const char *name) {
    write_file(textf("%s/%s.gp", folder, name), figure_script(f, name));
}

drawing *begin_drawing(const figure *f, const char *folder, const char *name, const char *formats) {
    drawing *d = NEW(drawing, 1);
    *d = (drawing){.folder = folder, .name = name};
    if (f)
        write_script(f, folder, name);
    text_list suffixes = split(formats, ' ');
    EACH (suffix, suffixes)
        PUSH(d->drafts, draft_path(d, *suffix));
    char *arguments[] = {"gnuplot",
                         "-d",
                         "-e",
                         textf("formats = '%s'; prefix = '.draft.'", formats),
                         textf("./%s.gp", name),
                         NULL};
    int error = spawn_in(folder, arguments, &d->process);
    if (error != 0)
        fail(STATUS_ENVIRONMENT, "cannot start gnuplot (%s); install version 5.2 or later",
             strerror(error));
    pool_defer(abandon, d);
    return d;
}

/* gnuplot does not notice a full disk, so look for each format's last bytes. */
static bool is_complete(const char *path) {
    const char *end = ends_with(path, "svg") ? "</svg>" : ends_with(path, "pdf") ? "%%EOF" : "IEND";
    pool_mark mark = pool_now();
    buffer file = exists(path) ? read_file(path, 1 << 30) : (buffer){0};
    bool has_end = file.length > 16 && memmem(file.bytes + file.length - 16, 16, end, strlen(end));
    pool_release(mark);
    return has_end;
}

void finish_drawing(drawing *d) {
    int status = 0;
    if (d->process == 0)
        return;
    while (waitpid(d->process, &status, 0) < 0 && errno == EINTR)
        continue;
    d->process = 0;
    if (status != 0)
        fail(STATUS_ENVIRONMENT, "gnuplot failed on %s/%s.gp", d->folder, d->name);
    EACH (draft, d->drafts) {
        const char *path = textf("%s/%s%s", d->folder, d->name, strrchr(*draft, '.'));
        if (!is_complete(*draft) || rename(*draft, path) != 0)
            fail(STATUS_ENVIRONMENT, "gnuplot could not write all of %s; is the disk full?", path);
    }
}
