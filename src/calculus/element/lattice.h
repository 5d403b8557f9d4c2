/* lattice.h: the time-variant bounds without a sweep over the common period of gate and bursts.
 *
 * In the course of time a burst meets the gate at every phase of a lattice, whose step is the gcd
 * of the two periods. A start is the worse the nearer it is to where service stops. So only the
 * lattice points on either side of each such place count, each for one busy period. */
#pragma once

#include "calculus/curves/deviation.h"
#include "calculus/element/traffic.h"

/* About the pieces that lattice_bounds handles; UNLIMITED if that argument fails for the server. */
int64_t lattice_cost(Workspace *w, const Server *server, const Traffic *traffic, Rat longest);

/* Over all starts after the server has settled. No backlog lasts as long as `longest`. */
Deviations lattice_bounds(Workspace *w, const Server *server, const Traffic *traffic, Rat longest);
