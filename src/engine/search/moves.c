#include "engine/search/moves.h"

enum { FORCED_ROUTES = 8, BARRED_ROUTES = 256, MOST_SETTLING_STEPS = 48 };

bool move_fit_route(Search *search, FlowId flow, const Route *route, Nanos from) {
    Nanos phase = 0;
    if (!timetable_first_phase(search->timetable, flow, route, (Interval){from, MAX_TIME},
                               &phase) &&
        (from == 0 ||
         !timetable_first_phase(search->timetable, flow, route, (Interval){0, from}, &phase))) {
        return false;
    }
    search_place(search, flow, (Placement){*route, phase});
    return true;
}

bool move_fit(Search *search, FlowId flow) {
    Placement placement;
    if (!detour_find(search->detour, flow, ALL_PHASES, &placement)) {
        return false;
    }
    placement.route = search_keep_route(search, placement.route);
    search_place(search, flow, placement);
    return true;
}

int64_t flow_bulk(Search *search, FlowId flow) {
    const Route *route = router_candidate(search->router, flow, 0);
    Wide reserved = 0;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        reserved += route->hops[i].window;
    }
    Wide bulk = 1 + (reserved << 20) / search->problem->flows[flow].cycle;
    return bulk < MOST_WEIGHT ? (int64_t)bulk : MOST_WEIGHT;
}

/* The lightest flow with a metric on the link, with ties at random; NONE if there is none. */
static FlowId lightest_with_metric(Search *search, LinkId link) {
    const Timeline *timeline = &search->timetable->timelines[link];
    FlowId lightest = NONE;
    int64_t least = UNLIMITED;
    for (size_t g = 0; g < timeline->groups.count; g++) {
        const Group *group = &timeline->groups.items[g];
        for (size_t b = 0; b < group->bookings.count; b++) {
            FlowId flow = group->bookings.items[b].flow;
            int64_t weight = search->weights[flow] * 256 + search_pick(search, 256);
            if (search->problem->flows[flow].metric_count > 0 && weight < least) {
                lightest = flow;
                least = weight;
            }
        }
    }
    return lightest;
}

/* About the weight that must go to keep each metric_limit; IMMOVABLE if nothing would do. */
static int64_t weight_over_limits(Search *search, FlowId flow, const Placement *placement) {
    int64_t weight = 0;
    for (uint32_t i = 0; search->timetable->limits_metric && i < placement->route.hop_count; i++) {
        const Hop *hop = &placement->route.hops[i];
        if (metric_largest(&search->problem->flows[flow]) >
            search->problem->links[hop->link].metric_limit) {
            return IMMOVABLE;
        }
        if (timetable_passes_limit(search->timetable, flow, hop, placement->phase)) {
            weight += search->weights[lightest_with_metric(search, hop->link)];
        }
    }
    return weight;
}

static void evict_and_place(Search *search, FlowId flow, const Placement *placement) {
    timetable_blockers(search->timetable, flow, placement, &search->blockers);
    for (size_t i = 0; i < search->blockers.count; i++) {
        search_lift(search, search->blockers.items[i]);
    }
    for (uint32_t i = 0; i < placement->route.hop_count; i++) {
        const Hop *hop = &placement->route.hops[i];
        while (timetable_passes_limit(search->timetable, flow, hop, placement->phase)) {
            search_lift(search, lightest_with_metric(search, hop->link));
        }
    }
    search_place(search, flow, *placement);
}

/* The lightest placement on a route, and its weight. */
static int64_t weigh_route(Search *search, FlowId flow, const Route *route, Placement *placement) {
    *placement = (Placement){*route, 0};
    int64_t weight =
        sweep_cheapest(search->sweep, flow, route, ALL_PHASES, search->weights, &placement->phase);
    return weight < IMMOVABLE ? weight + weight_over_limits(search, flow, placement) : weight;
}

bool move_force(Search *search, FlowId flow, Nanos latency, int64_t most_weight) {
    Placement best = {0};
    Wide least = -1;
    for (uint32_t rank = 0; rank < FORCED_ROUTES && least != 0; rank++) {
        const Route *route = router_candidate(search->router, flow, rank);
        if (!route || route->latency > latency) {
            break;
        }
        Placement option;
        int64_t weight = weigh_route(search, flow, route, &option);
        Wide cost = (Wide)weight * route->latency; /* a longer route will be in more flows' way */
        if (weight <= most_weight && weight < IMMOVABLE && (least < 0 || cost < least)) {
            best = option;
            least = cost;
        }
    }
    if (is_placed(&best)) {
        evict_and_place(search, flow, &best);
    }
    return is_placed(&best);
}

bool move_force_route(Search *search, FlowId flow, const Route *route) {
    Placement placement;
    if (weigh_route(search, flow, route, &placement) >= IMMOVABLE) {
        return false;
    }
    evict_and_place(search, flow, &placement);
    return true;
}

void move_insist(Search *search, FlowId flow) {
    /* With few candidates, move_force sees every free place by itself. */
    bool has_more_routes = router_candidate(search->router, flow, FORCED_ROUTES) != NULL;
    if ((has_more_routes || search->timetable->limits_metric) && move_fit(search, flow)) {
        return;
    }
    size_t waiting = search->waiting.count;
    if (!move_force(search, flow, UNLIMITED, UNLIMITED) && has_more_routes) {
        /* Its quickest routes are barred to it for good, by a metric limit or the cycle's end. */
        move_force_route(search, flow, random_candidate(search, flow, BARRED_ROUTES));
    }
    if (search->waiting.count >= waiting) {
        search->weights[flow] = min64(search->weights[flow] + BASE_WEIGHT, MOST_WEIGHT);
    }
}

const Route *random_candidate(Search *search, FlowId flow, uint32_t limit) {
    const Route *route = NULL;
    while (!route) {
        limit = search_pick(search, limit);
        route = router_candidate(search->router, flow, limit);
    }
    return route;
}

bool settle_waiting(Search *search) {
    for (int step = 0; step < MOST_SETTLING_STEPS && search->waiting.count > 0; step++) {
        if (timetable_is_overdue(search->timetable)) {
            break;
        }
        FlowId flow = search->waiting.items[search_pick(search, search->waiting.count)];
        const Route *quickest = router_candidate(search->router, flow, 0);
        if (!move_fit_route(search, flow, quickest, 0)) {
            move_insist(search, flow);
        }
        search->idle_steps++;
    }
    return search->waiting.count == 0;
}
