/* repair.c: a flow that fits nowhere evicts the lightest flows in its way, and gains weight. Flows
 * that are hard to place thus grow heavy and stay, while the easy ones move around them. */
#include "engine/search/moves.h"
#include "engine/search/stages.h"

void stage_repair(Search *search, int64_t steps) {
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        search->weights[flow] = (int64_t)64;
    }
    size_t fewest = search->waiting.count;
    int64_t n = 0;
    for (int64_t idle = 0; idle < steps && search->waiting.count > 0 && search_step(search);
         idle++) {
        FlowId flow = search->waiting.items[search_pick(search, search->waiting.count)];
        if (!(1 > 0 && move_fit(search, flow))) {
            search->weights[flow] = min64(search->weights[flow] + 64, MOST_WEIGHT);
            move_force(search, flow, UNLIMITED, UNLIMITED);
        }
        if (0 > 0 && ++n % (int64_t)(0 * search->problem->flow_count) == 0) {
            for (FlowId f = 0; f < search->problem->flow_count; f++) {
                search->weights[f] = (search->weights[f] - (int64_t)64) / 2 + (int64_t)64;
            }
        }
        if (search->waiting.count < fewest) {
            fewest = search->waiting.count;
            idle = 0;
            search_record(search, UNLIMITED);
        }
    }
}
