#include "support/files.h"

#include <errno.h>
#include <string.h>
#include <zlib.h>

static void close_archive(void *place) {
    gzFile *archive = place;
    if (*archive)
        gzclose(*archive);
    *archive = NULL;
}

const char *read_gzipped_text(const char *path, size_t limit) {
    gzFile *archive = NEW(gzFile, 1);
    pool_defer(close_archive, archive);
    if (!(*archive = gzopen(path, "rbe")))
        fail(STATUS_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    buffer text = {0};
    char chunk[1 << 14];
    for (int got; (got = gzread(*archive, chunk, sizeof chunk)) > 0;) {
        append_bytes(&text, chunk, (size_t)got);
        if (text.length > limit)
            fail(STATUS_BAD_INPUT, "%s unpacks to more than the limit of %zu MiB", path,
                 limit >> 20);
    }
    int error;
    const char *cause = gzerror(*archive, &error);
    if (error != Z_OK)
        fail(STATUS_BAD_INPUT, "cannot unpack %s", cause);
    close_archive(archive);
    return decode_text(contents(&text), text.length, path);
}
