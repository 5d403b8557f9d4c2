/* names.h: making names unique, for another tool's files or for a spec made from them. */
#pragma once

#include "base/strmap.h"

#include <stdbool.h>

/* A zeroed set is empty. */
typedef struct {
    StrMap taken;
    uint32_t clashes;
} NameSet;

/* Takes the name, which it borrows, and returns true if it was free. */
bool names_take(NameSet *names, const char *name, Arena *arena);

/* Takes and returns `wanted`, or if that is taken, `wanted` with a number after it: "sw_2". */
const char *names_take_like(NameSet *names, const char *wanted, Arena *arena);

/* A copy with one `_` for each run of other characters than ASCII letters, digits and `_`, and
 * with none for a run at either end: "io[3]" gives "io_3". It may be empty. */
char *names_plain(const char *name, Arena *arena);
