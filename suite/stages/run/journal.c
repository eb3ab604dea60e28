#include "stages/run/journal.h"

#include "support/files.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Each record follows a line with its length and its hash. */
static text_list whole_records(const char *path, size_t *bytes) {
    buffer file = read_file(path, SIZE_MAX / 4);
    text_list records = {0};
    for (*bytes = 0; *bytes < file.length;) {
        char *at;
        size_t length = strtoul(file.bytes + *bytes, &at, 10);
        uint64_t hash = strtoull(at, &at, 16);
        if (*at++ != '\n' || length > (size_t)(file.bytes + file.length - at) ||
            hash_of(at, length) != hash)
            break;
        PUSH(records, copy_of(at, length));
        *bytes = (size_t)(at - file.bytes) + length;
    }
    return records;
}

static void close_journal(void *object) {
    close(((journal *)object)->file);
}

journal *open_journal(const char *path) {
    journal *j = NEW(journal, 1);
    j->path = path;
    if ((j->file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) < 0)
        fail(STATUS_ENVIRONMENT, "cannot write %s: %s", path, strerror(errno));
    pool_defer(close_journal, j);
    pool_mark mark = pool_now();
    j->records = whole_records(path, &j->bytes).count;
    pool_release(mark);
    if (ftruncate(j->file, (off_t)j->bytes) != 0)
        fail(STATUS_ENVIRONMENT, "cannot write %s: %s", path, strerror(errno));
    return j;
}

void append_record(journal *j, const char *record) {
    size_t length = strlen(record);
    const char *framed = textf("%zu %016" PRIx64 "\n%s", length, hash_of(record, length), record);
    size_t size = strlen(framed);
    for (size_t done = 0; done < size;) {
        ssize_t written = write(j->file, framed + done, size - done);
        if (written < 0 && errno != EINTR) {
            const char *cause = strerror(errno);
            fail(STATUS_ENVIRONMENT, "cannot write %s: %s%s", j->path, cause,
                 ftruncate(j->file, (off_t)j->bytes) == 0 ? "" : " (its last record is torn)");
        }
        done += written > 0 ? (size_t)written : 0;
    }
    j->bytes += size;
    j->records++;
}

text_list journal_records(const journal *j) {
    size_t bytes;
    return whole_records(j->path, &bytes);
}
