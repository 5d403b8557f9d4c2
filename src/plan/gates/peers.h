/* peers.h: what the other ports of a node with staggered_gates leave to one more list. */
#pragma once

#include "plan/gates/fit.h"

/* An instant that comes again in every `period`. */
typedef struct {
    Nanos period;
    Nanos time;
} GateInstant;

typedef VEC(GateInstant) GateInstants;

/* Zeroed, there are no other ports. */
struct GatePeers {
    GateInstants instants; /* at which they switch */
    VEC(Nanos) cycles;     /* of their lists */
};

void peers_add_list(GatePeers *peers, const GateList *list);

/* For a port whose list is still to come: the instants at which it must open to a waiting frame. */
void peers_add_openings(GatePeers *peers, const GateDemand *demands, size_t count, Nanos step);

void peers_free(GatePeers *peers);

/* Whether `cycle` divides, or is a multiple of, each of theirs. `peers` may be NULL, also below. */
bool peers_allow_cycle(const GatePeers *peers, Nanos cycle);

/* The least multiple of `cycle` that they allow, or UNLIMITED. */
Nanos peers_raise_cycle(const GatePeers *peers, Nanos cycle);

/* Replaces `taken` with their instants as a list of that cycle meets them, from its origin. */
void peers_fold(const GatePeers *peers, Nanos cycle, Nanos origin, GateInstants *taken);

/* For a result of peers_fold. */
bool instants_hold(const GateInstants *taken, Nanos time);
