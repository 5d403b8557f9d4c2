/* admit.c: when not all flows fit, a waiting flow is forced in and those it evicts look for other
 * places. The exchange stands if it places more flows, or as many and leaves more room. */
#include "engine/search/moves.h"
#include "engine/search/stages.h"

/* Of two waiting flows drawn at random, the one that takes less room. */
static FlowId pick_slim(Search *search) {
    FlowId a = search->waiting.items[search_pick(search, search->waiting.count)];
    for (int i = 1; i < 2; i++) {
        FlowId b = search->waiting.items[search_pick(search, search->waiting.count)];
        a = search->weights[a] <= search->weights[b] ? a : b;
    }
    return a;
}

static void try_exchange(Search *search, FlowId flow, IdVec *evicted) {
    size_t waited = search->waiting.count;
    search_begin(search);
    if (move_fit(search, flow) ||
        !move_force(search, flow, UNLIMITED, (int64_t)(2 * (double)search->weights[flow]))) {
        search_commit(search);
        return;
    }
    evicted->count = 0;
    for (size_t i = 0; i + 1 < search->journal.count; i++) {
        VEC_PUSH(evicted, search->journal.items[i].flow);
    }
    FlowId lost = NONE;
    for (size_t i = 0, failures = 0; i < evicted->count && failures < 2; i++) {
        if (!move_fit(search, evicted->items[i])) {
            lost = evicted->items[i];
            failures++;
        }
    }
    if (lost == NONE || (search->waiting.count == waited &&
                         (double)search->weights[lost] >= 0.9 * (double)search->weights[flow])) {
        search_commit(search);
    } else {
        search_undo(search);
    }
}

void stage_admit(Search *search, int64_t steps) {
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        search->weights[flow] =
            router_candidate(search->router, flow, 0) ? flow_bulk(search, flow) : 0;
    }
    IdVec evicted = {0};
    int64_t n = 0;
    for (int64_t idle = 0; idle < steps && search->waiting.count > 0 && search_step(search);
         idle++, n++) {
        uint32_t placed = search->board->placed_count;
        try_exchange(search, pick_slim(search), &evicted);
        idle = search->board->placed_count > placed ? 0 : idle;
        search_record(search, UNLIMITED);
    }
    VEC_FREE(&evicted);
}
