/* The references of the experiments that come with the program. */
#ifndef SHIPPED_H
#define SHIPPED_H

#include <stddef.h>

/* Writes a table for each problem into the folder, with every `stride`th of all the references. */
void make_shipped_references(const char *folder, size_t stride);

#endif
