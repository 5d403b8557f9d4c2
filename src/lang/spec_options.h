/* spec_options.h: what a caller adds to the text of a spec. */
#pragma once

#include "base/vec.h"

typedef struct SpecHooks SpecHooks;

typedef struct {
    const char *const *defines; /* "name=value", from -D */
    size_t define_count;
    const char *const *import_folders; /* from -I */
    size_t import_folder_count;
    Words *imported; /* unless NULL, gains the path of each imported file and table, in the arena */
    const SpecHooks *hooks; /* may be NULL */
} SpecOptions;
