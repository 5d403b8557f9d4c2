/* openings.h: where a frame may wait behind an installed `schedule`.
 *
 * That list is not ours to change, so the frame must come while it is shut, and starts when it next
 * opens. Its start is that opening, rounded down to the tick. Times count from the base time. */
#pragma once

#include "net/holds.h"

/* What the frame asks of the list around its start, again in every `period`. */
typedef struct {
    Nanos shut_before; /* for so long it may be in the queue already */
    Nanos open_after;  /* until the end of its window */
    Nanos period;
} OpeningNeed;

static inline bool hop_waits_for_opening(const Problem *problem, const Hop *hop) {
    return hop->waits && problem->links[hop->link].schedule != NONE;
}

/* For such a hop of a route. */
OpeningNeed opening_need(const Problem *problem, const Flow *flow, const Hop *hop, Nanos period);

/* For how long the list has been shut at `start`, in every period; negative if it is open. */
Nanos opening_shut_time(const Problem *problem, LinkId link, Nanos start, Nanos period);

bool opening_serves(const Problem *problem, LinkId link, OpeningNeed need, Nanos start);

/* The first start from `from` on that serves, or UNLIMITED. */
Nanos opening_next(const Problem *problem, LinkId link, OpeningNeed need, Nanos from);
