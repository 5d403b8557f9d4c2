/* document.h: gate lists from a YANG export. */
#pragma once

#include "simulate/lists.h"

#define YANG_MAX_BYTES ((size_t)1 << 30)

/* For `origin`: 0, with a warning if the document suggests another. */
#define ORIGIN_NOT_GIVEN INT64_C(-1)

/* Replaces the lists, by link, of the ports that the document describes in JSON or XML. The flows'
 * cycles start at `origin` on the network's clock. Reports and returns false on a fault, after
 * which `lists` is of no use. New entries live as long as `arena`. */
bool yang_read_lists(const Problem *problem, const Source *source, Nanos origin, PortList *lists,
                     Arena *arena, Diag *diag);
