/* construct.c: the first plan. Short cycles go first, since their many windows leave the most
 * regular gaps. Each flow goes right behind a window that is there, which keeps gate lists short;
 * if one then does not fit, all are packed from the start of the cycle instead. */
#include "schedule/search/moves.h"
#include "schedule/search/search.h"
#include "schedule/search/stages.h"

enum { FIRST, ORDINARY, DEFERRED };

typedef struct {
    int rank;
    FlowId flow;
    Nanos cycle;
    Nanos window; /* flows with equal frames travel equally fast, and pack well side by side */
    int64_t bulk;
    int64_t utility;
} Applicant;

typedef VEC(Applicant) Applicants;

static int by_falling_bulk(const void *a, const void *b) {
    const Applicant *x = a;
    const Applicant *y = b;
    return x->bulk != y->bulk ? COMPARE(y->bulk, x->bulk) : COMPARE(x->flow, y->flow);
}

static int by_precedence(const void *a, const void *b) {
    const Applicant *x = a;
    const Applicant *y = b;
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
static bool place_loosely(Search *search, const Applicants *order) {
    for (size_t i = 0; i < order->count; i++) {
        FlowId flow = order->items[i].flow;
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
static void place_tightly(Search *search, const Applicants *order) {
    search_clear(search);
    for (size_t i = 0; i < order->count; i++) {
        FlowId flow = order->items[i].flow;
        search->idle_steps = 0;
        if (!search_step(search)) {
            return;
        }
        if (!fit_on_links(search, flow, router_candidate(search->router, flow, 0))) {
            fit_anywhere(search, flow);
        }
    }
}

static int by_falling_bulk_for_utility(const void *a, const void *b) {
    const Applicant *x = a;
    const Applicant *y = b;
    int order = COMPARE((Wide)y->bulk * x->utility, (Wide)x->bulk * y->utility);
    return order ? order : by_falling_bulk(a, b);
}

/* Under overload, one bulky flow takes the room of several others. */
static void defer_bulkiest(Applicants *order, size_t count) {
    VEC_SORT(order, by_falling_bulk_for_utility);
    for (size_t i = 0; i < count && i < order->count; i++) {
        order->items[i].rank = DEFERRED;
    }
    VEC_SORT(order, by_precedence);
}

static bool is_over(const Search *search) {
    return search->pending.count == 0 || search->stopped;
}

void stage_construct(Search *search) {
    Applicants order = {0};
    for (size_t i = 0; i < search->pending.count; i++) {
        FlowId id = search->pending.items[i];
        const Flow *flow = &search->problem->flows[id];
        const Route *route = router_candidate(search->router, id, 0);
        VEC_PUSH(&order, (Applicant){flow->phase == FREE_PHASE ? ORDINARY : FIRST, id, flow->cycle,
                                     route->hops[0].window, flow_bulk(search, id), flow->utility});
    }
    VEC_SORT(&order, by_precedence);
    place_loosely(search, &order);
    search_record(search, UNLIMITED);
    if (!is_over(search)) {
        place_tightly(search, &order);
    }
    search->allows_waits = problem_allows_waits(search->problem);
    search_record(search, UNLIMITED);
    if (!is_over(search) && search->allows_waits) {
        place_tightly(search, &order);
    }
    search_record(search, UNLIMITED);
    if (!is_over(search) && search->pending.count >= MANY_LEFT_OVER) {
        defer_bulkiest(&order, search->pending.count / 3);
        place_tightly(search, &order);
    }
    search_record(search, UNLIMITED);
    search_return_to_best(search);
    VEC_FREE(&order);
}
