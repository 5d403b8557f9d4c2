/* strategy.h: the two steps in which the engines of an update differ. */
#pragma once

#include "schedule/update/push.h"

typedef struct {
    uint32_t paths;    /* the least number of candidate routes that it wants */
    bool uses_detours; /* routes beyond the candidates */
    int64_t effort;    /* in the timetable's probes: when a round of attempts gives up */
    /* Places as many of the requests as it can, around all that is on the timetable. */
    void (*fill)(Replan *replan, IdList requests);
    /* Tries to place one more request, by rearranging about `reach` other flows. If it succeeds,
     * all flows that were on the timetable are on it again. If not, the caller undoes the journal.
     */
    bool (*attempt)(Pusher *pusher, FlowId request, uint32_t reach);
} Strategy;

extern const Strategy search_strategy;
extern const Strategy gfh_strategy;
