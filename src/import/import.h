/* import.h: other tools' problems as flat .tsn. docs/import.md gives the meaning of each field.
 *
 * Each function returns a spec that compiles, and that lives as long as `arena`. Or it reports
 * every fault that it can, and returns NULL. */
#pragma once

#include "base/diag.h"

#define IMPORT_MAX_BYTES ((size_t)128 << 20) /* of each file */

const char *import_tsnbench(const Source *topology, const Source *streams, Arena *arena,
                            Diag *diag);

const char *import_tsnkit(const Source *task, const Source *topology, Arena *arena, Diag *diag);

const char *import_wopanet(const Source *source, Arena *arena, Diag *diag);

/* This gives only flows, which compile in a network whose hosts have their addresses. */
const char *import_qdj(const Source *source, Arena *arena, Diag *diag);
