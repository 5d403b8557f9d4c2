/* admit.c: anneals the choice of flows when not all fit. A pending flow is forced in, and those it
 * evicts look for other places. The exchange is judged by the utility gained, less the price of the
 * link time that it takes, since cheap room that is won now admits a flow later. */
#include "schedule/search/moves.h"
#include "schedule/search/stages.h"

#include <math.h>

typedef struct {
    Search *search;
    double *costs; /* by flow: of its cheapest route, at least */
    double mean_utility;
    IdVec evicted;
} Admission;

static double utility_of(const Search *search, FlowId flow) {
    return (double)search->problem->flows[flow].utility;
}

static double worth(const Search *search) {
    return (double)search->timetable->utility - COST_SHARE * search->cost;
}

/* Of a few pending flows drawn at random, the one that is worth most for what it costs. */
static FlowId pick_bargain(const Admission *admission) {
    Search *search = admission->search;
    FlowId best = NONE;
    for (int draws = 1 + (int)search_pick(search, ADMIT_DRAWS); draws > 0; draws--) {
        FlowId flow = search->pending.items[search_pick(search, search->pending.count)];
        if (best == NONE || utility_of(search, flow) * admission->costs[best] >
                                utility_of(search, best) * admission->costs[flow]) {
            best = flow;
        }
    }
    return best;
}

/* The heaviest goes first, since it is the hardest to place. */
static FlowId take_heaviest(const Search *search, IdVec *flows) {
    size_t heaviest = 0;
    for (size_t i = 1; i < flows->count; i++) {
        heaviest = search->weights[flows->items[i]] > search->weights[flows->items[heaviest]]
                       ? i
                       : heaviest;
    }
    FlowId flow = flows->items[heaviest];
    flows->items[heaviest] = flows->items[--flows->count];
    return flow;
}

/* Stops once more is lost than `slack` and the flow could make up for. */
static void exchange(Admission *admission, FlowId flow, double slack) {
    Search *search = admission->search;
    if (fit_anywhere(search, flow)) {
        return;
    }
    int64_t most = (int64_t)(EVICTED_WEIGHT * (double)search->weights[flow]);
    if (!move_force(search, flow, UNLIMITED, most)) {
        return;
    }
    admission->evicted.count = 0;
    for (size_t i = 0; i + 1 < search->journal.count; i++) {
        VEC_PUSH(&admission->evicted, search->journal.items[i].flow);
    }
    double room = slack + utility_of(search, flow) - COST_SHARE * admission->costs[flow];
    while (admission->evicted.count > 0 && room >= 0) {
        FlowId other = take_heaviest(search, &admission->evicted);
        if (!fit_anywhere(search, other)) {
            room -= utility_of(search, other) - COST_SHARE * admission->costs[other];
        }
    }
}

/* A placed flow looks for a cheaper or an earlier place. */
static void relocate(Search *search) {
    FlowId flow = search_pick(search, search->problem->flow_count);
    if (is_placed(&search->timetable->placements[flow])) {
        search_lift(search, flow);
        fit_anywhere(search, flow);
    }
}

static void set_weights(Admission *admission) {
    Search *search = admission->search;
    const Problem *problem = search->problem;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        admission->mean_utility += utility_of(search, flow) / problem->flow_count;
    }
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        const Route *route = router_candidate(search->router, flow, 0);
        if (route) {
            double worth = admission->mean_utility > 0
                               ? utility_of(search, flow) / admission->mean_utility
                               : 1;
            search->weights[flow] =
                (int64_t)fmin(1 + worth * (double)flow_bulk(search, flow), (double)MOST_WEIGHT);
            admission->costs[flow] = search_route_cost(search, flow, route);
        }
    }
}

void stage_admit(Search *search, int64_t steps) {
    search_find_prices(search);
    Admission admission = {search, MEM_ARRAY(double, search->problem->flow_count), 0, {0}};
    set_weights(&admission);
    for (int64_t idle = 0; idle < steps && !search_is_done(search) && search_step(search); idle++) {
        double slack = ADMIT_HEAT * admission.mean_utility * search_draw_exponential(search);
        double least = worth(search) - slack;
        int64_t best = search->best_utility;
        search_begin(search);
        if (search_pick(search, 100) < RELOCATING_PERCENT) {
            relocate(search);
        } else {
            exchange(&admission, pick_bargain(&admission), slack);
        }
        if (worth(search) >= least) {
            search_commit(search);
        } else {
            search_undo(search);
        }
        search_record(search, UNLIMITED);
        idle = search->best_utility > best ? 0 : idle;
    }
    VEC_FREE(&admission.evicted);
    free(admission.costs);
}
