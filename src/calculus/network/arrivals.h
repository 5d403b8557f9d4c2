/* arrivals.h: how much may enter a queue in any closed interval. All its visits need a jitter. */
#pragma once

#include "calculus/network/network.h"

/* t -> the most that enters in t + ahead. */
Curve queue_arrivals(Workspace *w, const Network *network, const Queue *queue, Nanos ahead,
                     Horizon horizon);

/* The depth of a token bucket at Queue.rate that holds its arrivals. */
Rat queue_burst(Workspace *w, const Network *network, const Queue *queue);

/* The most of one visit that enters in `length`. */
Rat visit_arrivals(Workspace *w, const Network *network, const QueueVisit *visit, Nanos length);
