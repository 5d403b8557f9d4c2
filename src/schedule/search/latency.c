/* latency.c: lowers total_latency. A flow on a slow route is forced onto a quicker one, and the
 * result stands if everyone finds a place again and the total has not grown. */
#include "schedule/search/moves.h"
#include "schedule/search/optimize.h"

static bool is_slow(Search *search, FlowId flow) {
    return search->timetable->placements[flow].route.latency >
           router_least_latency(search->router, flow);
}

/* There is one while the total is above its lower bound. */
static FlowId pick_slow_flow(Search *search) {
    FlowId flow = search_pick(search, search->problem->flow_count);
    while (!is_slow(search, flow)) {
        flow = (flow + 1) % search->problem->flow_count;
    }
    return flow;
}

/* A flow's first entry in the journal holds its place before the move. `flows` is scratch. */
static Nanos latency_change(Search *search, IdVec *flows) {
    Nanos change = 0;
    flows->count = 0;
    for (size_t i = 0; i < search->journal.count; i++) {
        const JournalEntry *entry = &search->journal.items[i];
        size_t known = 0;
        while (known < flows->count && flows->items[known] != entry->flow) {
            known++;
        }
        if (known == flows->count) {
            VEC_PUSH(flows, entry->flow);
            change += search->timetable->placements[entry->flow].route.latency -
                      entry->before.route.latency;
        }
    }
    return change;
}

void lower_total_latency(Search *search, int64_t lower_bound) {
    Answer current = {.placements = search->timetable->placements};
    int64_t total = answer_objective(search->problem, &current);
    search_record(search, total);
    IdVec flows = {0};
    while (total > lower_bound && total < UNLIMITED && search_step(search)) {
        FlowId flow = pick_slow_flow(search);
        Nanos latency = search->timetable->placements[flow].route.latency;
        search_begin(search);
        search_lift(search, flow);
        search->weights[flow] = min64(search->weights[flow] + BASE_WEIGHT, MOST_WEIGHT);
        bool settled = move_force(search, flow, latency - 1, UNLIMITED) && settle_pending(search);
        Nanos change = settled ? latency_change(search, &flows) : 0;
        if (settled && (change <= 0 || search_pick(search, WORSE_ONCE_IN) == 0)) {
            search_commit(search);
            total = change < 0 ? total + change : capped_add(total, change);
            search_record(search, total);
        } else {
            search_undo(search);
        }
    }
    VEC_FREE(&flows);
}
