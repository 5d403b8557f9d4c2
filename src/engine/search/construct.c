/* construct.c: the first plan. Short cycles go first, since their many windows leave the most
 * regular gaps, and each flow goes right behind a window that is there, which packs the links and
 * keeps gate lists short. */
#include "engine/search/moves.h"
#include "engine/search/stages.h"

/* With more windows than this, a loose first try is worth the risk of starting again. */
enum { MANY_WINDOWS = 50000 };

typedef struct {
    bool is_free; /* flows with a fixed phase go before all others */
    Nanos cycle;
    int64_t bulk;
    FlowId flow;
} Turn;

typedef VEC(Turn) Turns;

static int compare_turns(const void *a, const void *b) {
    const Turn *x = a;
    const Turn *y = b;
    return x->is_free != y->is_free ? COMPARE(x->is_free, y->is_free)
           : x->cycle != y->cycle   ? COMPARE(x->cycle, y->cycle)
           : x->bulk != y->bulk     ? COMPARE(y->bulk, x->bulk)
                                    : COMPARE(x->flow, y->flow);
}

/* The phase that puts the flow right behind the latest window on its route's busiest link. */
static Nanos behind_latest(const Search *search, FlowId flow, const Route *route) {
    const Lane *lanes = search->board->lanes;
    const Hop *busiest = route->hops;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        busiest = lanes[hop->link].load > lanes[busiest->link].load ? hop : busiest;
    }
    return floor_mod(lanes[busiest->link].latest_end - busiest->offset,
                     search->problem->flows[flow].cycle);
}

/* Quickest routes only, and no search through the part of the cycle that is already packed. Stops
 * at the first flow that does not fit. */
static bool place_loosely(Search *search, const Turns *turns) {
    for (size_t i = 0; i < turns->count; i++) {
        FlowId flow = turns->items[i].flow;
        const Route *route = router_candidate(search->router, flow, 0);
        search->idle_steps = 0;
        if (!search_step(search) ||
            !move_fit_route(search, flow, route, behind_latest(search, flow, route))) {
            return false;
        }
    }
    return true;
}

/* Each flow at its first free phase, on its quickest route if `quickest_first` and that has one. */
static void place_tightly(Search *search, const Turns *turns, bool quickest_first) {
    for (size_t i = 0; i < turns->count; i++) {
        FlowId flow = turns->items[i].flow;
        search->idle_steps = 0;
        if (!search_step(search)) {
            return;
        }
        const Route *route = router_candidate(search->router, flow, 0);
        if (!quickest_first || !move_fit_route(search, flow, route, 0)) {
            move_fit(search, flow);
        }
    }
}

static bool is_over(Search *search) {
    search_record(search, UNLIMITED);
    return search->waiting.count == 0 || search->stopped;
}

void stage_construct(Search *search) {
    Turns turns = {0};
    size_t windows = 0;
    for (size_t i = 0; i < search->waiting.count; i++) {
        FlowId id = search->waiting.items[i];
        const Flow *flow = &search->problem->flows[id];
        VEC_PUSH(&turns, (Turn){flow->phase == FREE_PHASE, flow->cycle, flow_bulk(search, id), id});
        windows += router_candidate(search->router, id, 0)->hop_count;
    }
    VEC_SORT(&turns, compare_turns);
    if (windows > MANY_WINDOWS) {
        place_loosely(search, &turns);
    }
    if (!is_over(search)) {
        search_clear(search);
        place_tightly(search, &turns, true);
    }
    if (!is_over(search)) {
        search_clear(search);
        place_tightly(search, &turns, false);
        search_record(search, UNLIMITED);
        search_return_to_best(search);
    }
    VEC_FREE(&turns);
}
