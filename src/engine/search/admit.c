/* admit.c: when not all flows fit, a waiting flow is forced in and those it evicts look for other
 * places. The exchange stands if it places more flows, or as many and leaves more room. */
#include "engine/search/moves.h"
#include "engine/search/stages.h"

enum { DRAWS = 4, MOST_EVICTED_BULK = 4 /* times the flow's own */ };

/* Of a few waiting flows drawn at random, the one that takes the least room. */
static FlowId pick_slim(Search *search) {
    FlowId slimmest = NONE;
    for (int draw = 0; draw < DRAWS; draw++) {
        FlowId flow = search->waiting.items[search_pick(search, search->waiting.count)];
        if (slimmest == NONE || search->weights[flow] < search->weights[slimmest]) {
            slimmest = flow;
        }
    }
    return slimmest;
}

/* Returns whether the exchange should stand. */
static bool exchange(Search *search, FlowId flow) {
    int64_t bulk = search->weights[flow];
    if (move_fit(search, flow) || !move_force(search, flow, UNLIMITED, MOST_EVICTED_BULK * bulk)) {
        return true;
    }
    FlowId lost = NONE;
    for (size_t i = 0, evicted = search->journal.count - 1; i < evicted; i++) {
        FlowId other = search->journal.items[i].flow;
        if (move_fit(search, other)) {
            continue;
        }
        /* Losing a slightly slimmer flow is allowed, to keep the plan moving. */
        if (lost != NONE || search->weights[other] < bulk - bulk / 10) {
            return false;
        }
        lost = other;
    }
    return true;
}

void stage_admit(Search *search, int64_t steps) {
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        bool has_route = router_candidate(search->router, flow, 0) != NULL;
        search->weights[flow] = has_route ? flow_bulk(search, flow) : 0;
    }
    for (int64_t idle = 0; idle < steps && search->waiting.count > 0 && search_step(search);
         idle++) {
        uint32_t placed = search->timetable->placed_count;
        search_begin(search);
        if (exchange(search, pick_slim(search))) {
            search_commit(search);
        } else {
            search_undo(search);
        }
        idle = search->timetable->placed_count > placed ? 0 : idle;
        search_record(search, UNLIMITED);
    }
}
