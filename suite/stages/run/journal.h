/* An experiment's work so far: an append-only file with a record for each visit to a case. Records
 * carry a checksum, so one that a kill cut short is dropped and done again. */
#ifndef JOURNAL_H
#define JOURNAL_H

#include "support/text.h"

typedef struct {
    const char *path;
    int file;
    size_t records, bytes;
} journal;

journal *open_journal(const char *path);
void append_record(journal *j, const char *record);
text_list journal_records(const journal *j);

#endif
