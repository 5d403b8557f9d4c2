/* grow.c: repair for an overloaded network, on a growing set of required flows. They join it in
 * order of their cost for their utility. The others are optional: they take what room is left, and
 * give way at once. When repair is stuck, the flow that has been hardest for its utility is
 * dropped. */
#include "schedule/search/moves.h"
#include "schedule/search/stages.h"

#include "base/heap.h"

#define TINY 1e-20

typedef struct {
    Search *search;
    double
        *relative_costs; /* by flow: its cost for its utility; grows each time that it is dropped */
    Heap optional;       /* by relative_costs */
} Growth;

static void make_optional(Growth *growth, FlowId flow) {
    search_set_optional(growth->search, flow, true);
    growth->search->weights[flow] = OPTIONAL_WEIGHT;
    heap_push(&growth->optional,
              (HeapItem){(int64_t)(1e6 * log(growth->relative_costs[flow])), flow, flow});
}

static void require_next(Growth *growth) {
    Search *search = growth->search;
    while (search->pending.count == 0 && growth->optional.count > 0) {
        FlowId flow = heap_pop(&growth->optional).id;
        search_set_optional(search, flow, false);
        search->weights[flow] = BASE_WEIGHT;
    }
}

static void fit_optional_flows(Growth *growth) {
    Search *search = growth->search;
    for (int tries = 0; tries < OPTIONAL_TRIES && growth->optional.count > 0; tries++) {
        size_t within = 1 + search_pick(search, growth->optional.count);
        FlowId flow = growth->optional.items[search_pick(search, within)].id;
        if (!is_placed(&search->timetable->placements[flow])) {
            fit_anywhere(search, flow);
        }
    }
}

static void drop_hardest(Growth *growth) {
    Search *search = growth->search;
    FlowId hardest = search->pending.items[0];
    double most = 0;
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        double trouble =
            (double)(search->weights[flow] - BASE_WEIGHT) * growth->relative_costs[flow];
        if (!search->is_optional[flow] && trouble > most) {
            hardest = flow;
            most = trouble;
        }
    }
    if (is_placed(&search->timetable->placements[hardest])) {
        search_lift(search, hardest);
    }
    double next = growth->optional.count ? growth->relative_costs[growth->optional.items[0].id] : 0;
    growth->relative_costs[hardest] = fmax(growth->relative_costs[hardest], next) * DROP_PENALTY;
    make_optional(growth, hardest);
}

static Growth growth_from_nothing(Search *search) {
    const Problem *problem = search->problem;
    Growth growth = {search, MEM_ARRAY(double, problem->flow_count), {0}};
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (router_candidate(search->router, flow, 0)) {
            double cost = flow_price(search, flow);
            growth.relative_costs[flow] =
                (TINY + fmin(cost, 1 / TINY)) / (TINY + (double)problem->flows[flow].utility);
            make_optional(&growth, flow);
        }
    }
    return growth;
}

void stage_grow(Search *search, int64_t steps) {
    search_find_prices(search);
    search_reset_weights(search);
    Growth growth = growth_from_nothing(search);
    int64_t stuck = 0;
    for (int64_t step = 1, latest_gain = 0;
         step - latest_gain <= steps && !search_meets_bound(search) && search_step(search);
         step++) {
        if (search->pending.count == 0) {
            fit_optional_flows(&growth);
            require_next(&growth);
            stuck = 0;
        }
        if (search->pending.count == 0) {
            break;
        }
        move_insist(search, search->pending.items[search_pick(search, search->pending.count)]);
        stuck++;
        if (stuck > STUCK_STEPS * (int64_t)search->problem->flow_count &&
            search->pending.count > 0) {
            drop_hardest(&growth);
            stuck = 0;
        }
        latest_gain = search->timetable->utility > search->best_utility ? step : latest_gain;
        search_record(search, UNLIMITED);
    }
    search_record(search, UNLIMITED);
    while (growth.optional.count > 0) {
        search_set_optional(search, heap_pop(&growth.optional).id, false);
    }
    VEC_FREE(&growth.optional);
    free(growth.relative_costs);
}
