/* The references that a result folder keeps for cases that are not shipped. */
#ifndef OWN_REFERENCES_H
#define OWN_REFERENCES_H

#include "stages/check/references.h"

/* With `make_lacking`, the generator makes those that the folder's cases lack, and they are kept.
 */
void add_own_references(references *all, const result_folder *folder, bool make_lacking);

#endif
