/* embedded.h: files built into the program: the standard library and every assets folder. */
#pragma once

#include <stddef.h>

typedef struct {
    const char *path; /* from the project's root, such as "stdlib/topology.tsn" */
    const char *text; /* ends in NUL */
    size_t size;      /* bytes, without the NUL */
} EmbeddedFile;

/* Sorted by path; the entry after the last has no path. */
extern const EmbeddedFile embedded_files[];

/* NULL if there is no such file. */
const EmbeddedFile *embedded_find(const char *path);
