/* Any bytes as a descriptor. One that is accepted must be accepted again as it is stored. */
#include "formats/descriptor/descriptor.h"
#include "support/files.h"

#include <stdlib.h>

typedef struct {
    const char *bytes;
    size_t length;
    const descriptor *result;
} input;

static const char *any_file(const char *path) {
    (void)path;
    return "nodes,row,col,value\n2,1,1,1/3\n5,2,1,1\n";
}

static void read_it(void *context) {
    input *in = context;
    overrides changes = {.quick = in->length % 2};
    const char *text = decode_text(in->bytes, in->length, "d.yaml");
    in->result = parse_descriptor(text, "d.yaml", &changes, any_file);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    input first = {(const char *)bytes, length, NULL};
    failure why;
    pool_init();
    if (attempt(read_it, &first, &why)) {
        buffer stored = {0};
        append(&stored, first.result->as_run);
        input again = {stored.bytes, stored.length, NULL};
        if (!attempt(read_it, &again, &why) ||
            again.result->cases.count != first.result->cases.count)
            abort();
    }
    pool_release(NULL);
    return 0;
}
