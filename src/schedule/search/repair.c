/* repair.c: a flow that fits nowhere evicts the lightest flows in its way, and gains weight. Flows
 * that are hard to place thus grow heavy and stay, while the easy ones move around them. */
#include "schedule/search/moves.h"
#include "schedule/search/stages.h"

/* Halves the weight that each flow has gained, so that early conflicts stop steering the search. */
static void halve_gained_weights(Search *search) {
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        search->weights[flow] = (search->weights[flow] + BASE_WEIGHT) / 2;
    }
}

void stage_repair(Search *search, int64_t steps) {
    search_reset_weights(search);
    int64_t half_life = STEPS_PER_HALVING * (int64_t)search->problem->flow_count;
    size_t fewest = search->pending.count;
    for (int64_t step = 1, latest_low = 0;
         step - latest_low <= steps && search->pending.count > 0 && search_step(search); step++) {
        move_insist(search, search->pending.items[search_pick(search, search->pending.count)]);
        LinkId unfit = search->pending.count == 0 ? limits_find_unfit(search->timetable) : NONE;
        if (unfit != NONE) {
            search_lift(search, random_flow_on(search, unfit));
        }
        if (step % half_life == 0) {
            halve_gained_weights(search);
        }
        if (search->pending.count < fewest) {
            fewest = search->pending.count;
            latest_low = step;
            search_record(search, UNLIMITED);
        }
    }
}
