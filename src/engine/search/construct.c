/* construct.c: the first plan. Short cycles go first, since their many windows leave the most
 * regular gaps. Each flow goes right behind a window that is there, which keeps gate lists short;
 * if one then does not fit, all are packed from the start of the cycle instead. */
#include "engine/search/moves.h"
#include "engine/search/search.h"
#include "engine/search/stages.h"

#include <math.h>

enum { FIRST, ORDINARY, DEFERRED };

typedef struct {
    int rank;
    FlowId flow;
    Nanos cycle;
    Nanos window; /* flows with equal frames travel equally fast, and pack well side by side */
    int64_t bulk;
} Turn;

typedef VEC(Turn) Turns;

static int by_falling_bulk(const void *a, const void *b) {
    const Turn *x = a;
    const Turn *y = b;
    return x->bulk != y->bulk ? COMPARE(y->bulk, x->bulk) : COMPARE(x->flow, y->flow);
}

static int by_turn(const void *a, const void *b) {
    const Turn *x = a;
    const Turn *y = b;
    if (x->rank != y->rank) {
        return COMPARE(x->rank, y->rank);
    }
    if (x->cycle != y->cycle) {
        return COMPARE(x->cycle, y->cycle);
    }
    return x->window != y->window ? COMPARE(x->window, y->window) : by_falling_bulk(a, b);
}

/* The phase that puts the flow right behind the latest window on its route's busiest link. */
static Nanos behind_latest(const Search *search, FlowId flow, const Route *route) {
    const Timeline *timelines = search->timetable->timelines;
    const Hop *busiest = route->hops;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        busiest = timelines[hop->link].load > timelines[busiest->link].load ? hop : busiest;
    }
    return floor_mod(timelines[busiest->link].latest_end - busiest->offset,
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
            !fit_on_route(search, flow, route, behind_latest(search, flow, route))) {
            return false;
        }
    }
    return true;
}

/* Each flow at its first free phase, on its quickest route if that has one. */
static void place_tightly(Search *search, const Turns *turns) {
    search_clear(search);
    for (size_t i = 0; i < turns->count; i++) {
        FlowId flow = turns->items[i].flow;
        search->idle_steps = 0;
        if (!search_step(search)) {
            return;
        }
        bool is_busy = search->prices.links && search->allows_waits;
        if (is_busy || !fit_on_links(search, flow, router_candidate(search->router, flow, 0), 0)) {
            fit_anywhere(search, flow);
        }
    }
}

/* Under overload, one dear flow takes the room of several others. Defers those whose routes cost
 * more than `most` times their utility, the dearest last. */
static void defer_dearest(const Search *search, Turns *turns, double most) {
    for (size_t i = 0; i < turns->count; i++) {
        Turn *turn = &turns->items[i];
        const Flow *flow = &search->problem->flows[turn->flow];
        double ratio = search->prices.flows[turn->flow] / (1e-9 + (double)flow->utility);
        turn->rank = flow->phase == FREE_PHASE ? ORDINARY : FIRST;
        if (ratio > most) {
            turn->rank = DEFERRED + (int)fmin(1e6, 4 * ratio / most);
        }
    }
    VEC_SORT(turns, by_turn);
}

static bool is_over(Search *search) {
    search_record(search, UNLIMITED);
    return search->pending.count == 0 || search->stopped;
}

void stage_construct(Search *search) {
    Turns turns = {0};
    for (size_t i = 0; i < search->pending.count; i++) {
        FlowId id = search->pending.items[i];
        const Flow *flow = &search->problem->flows[id];
        const Route *route = router_candidate(search->router, id, 0);
        VEC_PUSH(&turns, (Turn){flow->phase == FREE_PHASE ? ORDINARY : FIRST, id, flow->cycle,
                                route->hops[0].window, flow_bulk(search, id)});
    }
    VEC_SORT(&turns, by_turn);
    place_loosely(search, &turns);
    if (!is_over(search)) {
        place_tightly(search, &turns);
    }
    search->allows_waits = problem_allows_waits(search->problem);
    if (!is_over(search) && search->allows_waits) {
        place_tightly(search, &turns);
    }
    if (!is_over(search) && search->pending.count >= MANY_LEFT_OVER) {
        search_find_prices(search);
        for (double most = 1; most > 0.3 && !is_over(search); most *= 0.6) {
            defer_dearest(search, &turns, most);
            place_tightly(search, &turns);
        }
    }
    search_record(search, UNLIMITED);
    search_return_to_best(search);
    VEC_FREE(&turns);
}
