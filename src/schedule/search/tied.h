/* tied.h: the search for a problem with ties.
 *
 * Flows that nothing ties are left to the plain search, and all else to schedule/ties. Whenever the
 * plain search runs beside tied flows, it sees these with a fixed phase and no time to spare. */
#pragma once

#include "schedule/search/search.h"

/* As search_with_patience. */
void search_tied(const Job *job, Patience patience, Answer *answer);
