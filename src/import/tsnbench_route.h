/* tsnbench_route.h: the fixed route of a TSNBench stream, a list of edges. */
#pragma once

#include "import/entry.h"

/* Sets `route`, and with several listeners `fixed_paths`, if the stream has a good route. The
 * flow's ends and copies are set already. */
void tsnbench_read_route(const Entry *entry, Flow *flow);
