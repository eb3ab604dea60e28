#include "support/scratch.h"

#include "support/files.h"

#include <errno.h>
#include <ftw.h>
#include <string.h>

static int remove_entry(const char *path, const struct stat *about, int type, struct FTW *place) {
    (void)about, (void)type, (void)place;
    remove(path);
    return 0;
}

static void remove_tree(void *folder) {
    enum { OPEN_FOLDERS = 8 };
    nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

const char *new_scratch_folder(void) {
    const char *parent = getenv("TMPDIR");
    char *folder = textf("%s/sdcdae-XXXXXX", parent && *parent ? parent : "/tmp");
    if (!mkdtemp(folder))
        fail(STATUS_ENVIRONMENT, "cannot create a folder in %s: %s", folder_of(folder),
             strerror(errno));
    pool_defer(remove_tree, folder);
    return absolute_path(folder);
}
