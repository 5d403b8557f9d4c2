#include "schedule/search/moves.h"

#include "net/instances.h"
#include "schedule/timetable/snug.h"
#include "schedule/timetable/variation.h"

int64_t flow_bulk(Search *search, FlowId flow) {
    const Route *route = router_candidate(search->router, flow, 0);
    Wide reserved = 0;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        reserved += instances_wire_time(search->problem, &search->problem->flows[flow],
                                        route->hops[i].link, route->hops[i].window);
    }
    Wide bulk = 1 + (reserved << 20) / search->problem->flows[flow].cycle;
    return bulk < MOST_WEIGHT ? (int64_t)bulk : MOST_WEIGHT;
}

double flow_price(Search *search, FlowId flow) {
    return search->prices.flows[flow] +
           search->floor_price * ldexp((double)flow_bulk(search, flow), -20);
}

/* False if some limit cannot be kept; flows may have been evicted even so. */
static bool evict_and_place(Search *search, FlowId flow, const Placement *placement) {
    Timetable *timetable = search->timetable;
    timetable_blockers(timetable, flow, placement, &search->blockers);
    for (size_t i = 0; i < search->blockers.count; i++) {
        search_lift(search, search->blockers.items[i]);
    }
    FlowId victim = NONE;
    for (int left = MOST_VICTIMS;
         !limits_find_victim(timetable, flow, placement, search->weights, &search->rng, &victim);
         left--) {
        if (victim == NONE || left == 0) {
            return false;
        }
        search_lift(search, victim);
    }
    search_place(search, flow, *placement);
    return true;
}

/* Waits that get the flow past all flows that are no slower. Slower ones are the easier to move. */
static Route route_past_quicker(Search *search, FlowId flow, const Route *route) {
    const Flow *sender = &search->problem->flows[flow];
    Interval range = timetable_phase_range(search->timetable, flow, route);
    uint64_t choices = (uint64_t)max64(1, range.end - range.start);
    WaitGoal goal = {.phases = {range.start + (Nanos)rng_below(&search->rng, choices), MAX_TIME},
                     .most_wait = (Nanos)(MODERATE_WAIT * (double)sender->cycle),
                     .ignores_slower = true};
    Placement found;
    return waits_find(search->waits, flow, route, goal, &found)
               ? search_keep_route(search, found.route)
               : *route;
}

/* The lightest placement on a route, and its weight. */
static int64_t weigh_route(Search *search, FlowId flow, Route route, Placement *placement) {
    *placement = (Placement){route, 0};
    int64_t weight =
        sweep_cheapest(search->sweep, flow, &route, ALL_PHASES, search->weights, &placement->phase);
    if (weight >= IMMOVABLE) {
        return weight;
    }
    return capped_add(
        weight, limits_toll(search->timetable, flow, placement, search->weights, &search->rng));
}

static Route vary(Search *search, FlowId flow, const Route *route) {
    return route_varied(search->timetable, flow, route, &search->rng, &search->detour_hops);
}

typedef struct {
    Nanos most_latency;
    int64_t most_weight;
    Placement best;
    Wide least_cost; /* negative until there is a `best` */
} Forcing;

/* `links` is the route without waits: a longer one will be in more flows' way. */
static void offer(Search *search, FlowId flow, Route route, const Route *links, Forcing *forcing) {
    if (route.latency > forcing->most_latency) {
        return;
    }
    Placement option;
    int64_t weight = weigh_route(search, flow, route, &option);
    Wide cost = (Wide)weight * links->latency;
    if (weight <= forcing->most_weight && (forcing->least_cost < 0 || cost < forcing->least_cost)) {
        forcing->best = option;
        forcing->least_cost = cost;
    }
}

bool move_force(Search *search, FlowId flow, Nanos latency, int64_t most_weight) {
    Forcing forcing = {latency, min64(most_weight, IMMOVABLE - 1), .least_cost = -1};
    bool may_wait = search->problem->flows[flow].max_wait > 0;
    for (uint32_t rank = 0; rank < FORCED_ROUTES && forcing.least_cost != 0; rank++) {
        const Route *route = router_candidate(search->router, flow, rank);
        if (!route) {
            break;
        }
        if (may_wait && forcing.least_cost >= 0 && route_is_wasteful(search, flow, route)) {
            continue;
        }
        offer(search, flow, vary(search, flow, route), route, &forcing);
        for (int tries = may_wait && rank < WAITING_ROUTES ? WAITING_TRIES : 0; tries > 0;
             tries--) {
            offer(search, flow, route_past_quicker(search, flow, route), route, &forcing);
        }
    }
    return is_placed(&forcing.best) && evict_and_place(search, flow, &forcing.best);
}

bool move_force_route(Search *search, FlowId flow, const Route *route) {
    Placement placement;
    return weigh_route(search, flow, vary(search, flow, route), &placement) < IMMOVABLE &&
           evict_and_place(search, flow, &placement);
}

/* Returns whether it has placed the flow. */
static bool move_snugly(Search *search, FlowId flow) {
    Timetable *timetable = search->timetable;
    if (!timetable->has_limits) {
        return false;
    }
    const Route *links = random_candidate(search, flow, BARRED_ROUTES);
    if (!snug_may_help(timetable, links)) {
        return false;
    }
    Placement possible = {0};
    for (int tries = SNUG_TRIES; tries > 0; tries--) {
        Placement placement = {vary(search, flow, links), 0};
        if (!snug_draw_phase(timetable, flow, &search->rng, &placement)) {
            continue;
        }
        if (timetable_fits(timetable, flow, &placement)) {
            search_place(search, flow, placement);
            return true;
        }
        possible = placement;
    }
    return is_placed(&possible) && search_pick(search, SNUG_FORCING) == 0 &&
           evict_and_place(search, flow, &possible);
}

void move_insist(Search *search, FlowId flow) {
    /* With few candidates, move_force sees every free place by itself. */
    bool has_more_routes = router_candidate(search->router, flow, FORCED_ROUTES) != NULL;
    bool has_choice = search->timetable->has_limits ||
                      flow_can_stretch(&search->problem->flows[flow]) ||
                      search->problem->flows[flow].traffic;
    if ((has_more_routes || has_choice) && fit_anywhere(search, flow)) {
        return;
    }
    size_t pending = search->pending.count;
    if (!move_snugly(search, flow) && !move_force(search, flow, UNLIMITED, UNLIMITED) &&
        has_more_routes) {
        /* Its quickest routes are barred to it for good, by a metric limit or the cycle's end. */
        move_force_route(search, flow, random_candidate(search, flow, BARRED_ROUTES));
    }
    if (search->pending.count >= pending) {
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

bool settle_pending(Search *search) {
    for (int step = 0; step < MOST_SETTLING_STEPS && search->pending.count > 0; step++) {
        if (timetable_is_overdue(search->timetable)) {
            break;
        }
        FlowId flow = search->pending.items[search_pick(search, search->pending.count)];
        const Route *quickest = router_candidate(search->router, flow, 0);
        if (!fit_on_route(search, flow, quickest, (FitGoal){.freedom = FIT_RIGID})) {
            move_insist(search, flow);
        }
        search->idle_steps++;
    }
    return search->pending.count == 0;
}

FlowId random_flow_on(Search *search, LinkId link) {
    const Timeline *timeline = &search->timetable->timelines[link];
    size_t count = 0;
    for (size_t g = 0; g < timeline->groups.count; g++) {
        count += timeline->groups.items[g].bookings.count;
    }
    if (count == 0) {
        return NONE;
    }
    size_t index = search_pick(search, count);
    const Group *group = timeline->groups.items;
    for (; index >= group->bookings.count; group++) {
        index -= group->bookings.count;
    }
    return group->bookings.items[index].flow;
}
