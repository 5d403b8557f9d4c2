/* by_search.c: the update on the native search. Requests take the first free phase. One that finds
 * none pushes the lightest flows aside, which look for a place in turn. */
#include "schedule/flow_order.h"
#include "schedule/update/strategy.h"

typedef enum {
    HARDEST_FIRST,  /* short cycles and long windows: best if all can be placed */
    SMALLEST_FIRST, /* by the share of the links that they take for their utility: best under
                       overload */
} Order;

static RankedFlow rank_of(const Replan *replan, FlowId id, Order order) {
    const Job *job = replan->job;
    const Flow *flow = &job->problem->flows[id];
    const Route *route = budget_spent(&job->budget) ? NULL : router_candidate(job->router, id, 0);
    if (!route) {
        return (RankedFlow){UNLIMITED, 0, id};
    }
    Nanos window = route->hops[0].window;
    if (order == HARDEST_FIRST) {
        return (RankedFlow){flow->phase == FREE_PHASE ? flow->cycle : 0, -window, id};
    }
    int64_t millionths = window * 1000000 / flow->cycle;
    Wide bulk = (Wide)millionths * route->hop_count * job->problem->utility_scale << 10;
    return (RankedFlow){flow->utility ? (int64_t)(bulk / flow->utility) : UNLIMITED - 1,
                        flow->cycle, id};
}

/* Returns the utility on the timetable. */
static int64_t fill_in_order(Replan *replan, IdList requests, Order order) {
    RankedFlow *ranked = MEM_ARRAY(RankedFlow, requests.count);
    for (uint32_t i = 0; i < requests.count; i++) {
        ranked[i] = rank_of(replan, requests.ids[i], order);
    }
    sort_ranked_flows(ranked, requests.count);
    replan_allow_detours(replan);
    for (uint32_t i = 0; i < requests.count; i++) {
        replan_settle(replan, ranked[i].flow);
    }
    free(ranked);
    return replan->timetable->utility;
}

static void fill(Replan *replan, IdList requests) {
    uint32_t all = replan->timetable->placed_count + requests.count;
    int64_t utility = fill_in_order(replan, requests, HARDEST_FIRST);
    if (replan->timetable->placed_count == all) {
        return;
    }
    Placement *first_try = MEM_ARRAY(Placement, requests.count);
    for (uint32_t i = 0; i < requests.count; i++) {
        first_try[i] = replan->timetable->placements[requests.ids[i]];
    }
    replan_undo(replan);
    if (fill_in_order(replan, requests, SMALLEST_FIRST) <= utility) {
        replan_undo(replan);
        for (uint32_t i = 0; i < requests.count; i++) {
            if (is_placed(&first_try[i])) {
                replan_place(replan, requests.ids[i], first_try[i]);
            }
        }
    }
    free(first_try);
}

static bool attempt(Pusher *pusher, FlowId request, uint32_t reach) {
    Replan *replan = pusher->replan;
    IdVec waiting = {0};
    VEC_PUSH(&waiting, request);
    bool has_hope = true;
    /* Each push adds to `waiting`, so its length bounds the chain. */
    for (size_t next = 0; has_hope && next < waiting.count; next++) {
        FlowId flow = waiting.items[next];
        if (next == 0 || !replan_settle(replan, flow)) {
            Placement placement;
            has_hope = waiting.count <= reach &&
                       pusher_make_way(pusher, flow, &placement, &waiting) &&
                       waiting.count <= 2 * (size_t)reach + 1;
            if (has_hope) {
                replan_place(replan, flow, placement);
            }
        }
        pusher_weigh(pusher, flow);
    }
    VEC_FREE(&waiting);
    return has_hope;
}

const Strategy search_strategy = {8, true, 10000000, fill, attempt};
