/* reorder.c: for the last few flows of a plan whose windows may vary. Such a flow has a window for
 * each of many messages, so forcing it in would evict dozens of others. Instead the whole plan is
 * built again and again, and each flow that found no place moves up in the order. */
#include "schedule/search/construct.h"
#include "schedule/search/stages.h"

/* Those with little time to spare on their quickest route go first. */
static RankedFlow rank_by_slack(Search *search, FlowId id, double urgency) {
    const Flow *flow = &search->problem->flows[id];
    Nanos limit = time_allowed(search, flow);
    Nanos slack = max64(1, limit - router_candidate(search->router, id, 0)->latency);
    double key = (flow->phase == FREE_PHASE ? log((double)slack) : 0) - urgency;
    return (RankedFlow){(int64_t)(LOG_UNIT * key), construction_rank(search, id).tie, id};
}

void stage_reorder(Search *search, int64_t rounds) {
    uint32_t flows = search->problem->flow_count;
    RankedFlow *order = MEM_ARRAY(RankedFlow, flows);
    double *urgency = MEM_ARRAY(double, flows);
    for (int64_t idle = 0; idle < rounds && !search_is_done(search) && !search->stopped; idle++) {
        size_t count = 0;
        for (FlowId flow = 0; flow < flows; flow++) {
            if (!router_candidate(search->router, flow, 0)) {
                continue;
            }
            if (!is_placed(&search->timetable->placements[flow])) {
                urgency[flow] += URGENCY_STEP * search_draw_exponential(search);
            }
            order[count++] = rank_by_slack(search, flow, urgency[flow]);
        }
        sort_ranked_flows(order, count);
        int64_t best = search->best_utility;
        int64_t idle_steps = search->idle_steps;
        construct_in_order(search, order, count);
        idle = search->best_utility > best ? 0 : idle;
        search->idle_steps = search->best_utility > best ? 0 : idle_steps;
    }
    search_return_to_best(search);
    free(order);
    free(urgency);
}
