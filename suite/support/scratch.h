/* A private folder for files that nobody is to keep. */
#ifndef SCRATCH_H
#define SCRATCH_H

/* In $TMPDIR. It goes, with all that it holds, when the pool is released. */
const char *new_scratch_folder(void);

#endif
