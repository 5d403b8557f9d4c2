/* push.h: makes way for a flow that fits nowhere, by lifting the flows that weigh least. */
#pragma once

#include "schedule/timetable/sweep.h"
#include "schedule/update/replan.h"

typedef struct {
    Replan *replan;
    uint32_t paths; /* candidate routes to try */
    Rng rng;
    Sweep *sweep;
    int64_t *weights;
    uint32_t *lifts; /* of each flow: the more often it was in the way, the heavier it is */
    bool is_offensive;
    int64_t most_utility; /* of any flow, if flows are to weigh what they are worth; else 0 */
    Intervals phases;     /* scratch */
    IdVec blockers;
} Pusher;

Pusher *pusher_new(Replan *replan, uint32_t paths);
void pusher_free(Pusher *pusher);

/* Starts afresh. Requests being served may be lifted; if offensive, so may active flows that are
 * not pinned, at a far higher weight while they are at home. */
void pusher_reset(Pusher *pusher, bool is_offensive);

/* Works out the weight of a flow anew, after it has come or left home. */
void pusher_weigh(Pusher *pusher, FlowId flow);

/* Picks a permitted placement for a flow that is not on the timetable, lifts what is in its way and
 * adds that to `lifted`. The flow itself is not placed. False if no way can be made; flows may have
 * been lifted even so. */
bool pusher_make_way(Pusher *pusher, FlowId flow, Placement *placement, IdVec *lifted);
