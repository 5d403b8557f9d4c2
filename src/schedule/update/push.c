#include "schedule/update/push.h"

#include "schedule/timetable/variation.h"

enum { HOME_WEIGHT = 16, LOOSE_WEIGHT = 2, UTILITY_WEIGHT = 1 << 16, MOST_RANGES = 8 };

Pusher *pusher_new(Replan *replan, uint32_t paths) {
    uint32_t flow_count = replan->job->problem->flow_count;
    Pusher *pusher = MEM_ARRAY(Pusher, 1);
    *pusher = (Pusher){.replan = replan,
                       .paths = paths,
                       .rng = {replan->job->seed},
                       .weights = MEM_ARRAY(int64_t, flow_count),
                       .lifts = MEM_ARRAY(uint32_t, flow_count)};
    pusher->sweep = sweep_new(replan->timetable, &pusher->rng);
    return pusher;
}

void pusher_free(Pusher *pusher) {
    sweep_free(pusher->sweep);
    free(pusher->weights);
    free(pusher->lifts);
    VEC_FREE(&pusher->phases);
    VEC_FREE(&pusher->blockers);
    free(pusher);
}

void pusher_weigh(Pusher *pusher, FlowId flow) {
    const Replan *replan = pusher->replan;
    bool may_lift = replan_role(replan, flow) == ROLE_ACTIVE
                        ? pusher->is_offensive && !replan->job->problem->flows[flow].pinned
                        : replan_serves(replan, flow);
    int64_t weight = replan_is_home(replan, flow) ? HOME_WEIGHT : LOOSE_WEIGHT;
    if (pusher->most_utility > 0) {
        weight += (int64_t)((Wide)UTILITY_WEIGHT * replan->job->problem->flows[flow].utility /
                            pusher->most_utility);
    }
    weight += (int64_t)pusher->lifts[flow] * HOME_WEIGHT / 2;
    pusher->weights[flow] =
        may_lift && !replan->is_tied[flow] ? min64(weight, MOST_WEIGHT) : IMMOVABLE;
}

void pusher_reset(Pusher *pusher, bool is_offensive) {
    pusher->is_offensive = is_offensive;
    for (FlowId flow = 0; flow < pusher->replan->job->problem->flow_count; flow++) {
        pusher->lifts[flow] = 0;
        pusher_weigh(pusher, flow);
    }
}

typedef struct {
    Placement placement;
    int64_t weight;
} Way;

static void try_route(Pusher *pusher, FlowId flow, const Route *route, Way *best) {
    replan_permitted_phases(pusher->replan, flow, route, &pusher->phases);
    size_t count = pusher->phases.count;
    size_t offset = count > MOST_RANGES ? rng_below(&pusher->rng, count) : 0;
    for (size_t i = 0; i < count && i < MOST_RANGES; i++) {
        Way way = {{*route, 0}, 0};
        way.weight =
            sweep_cheapest(pusher->sweep, flow, route, pusher->phases.items[(offset + i) % count],
                           pusher->weights, &way.placement.phase);
        if (way.weight < best->weight) {
            way.weight =
                capped_add(way.weight, limits_toll(pusher->replan->timetable, flow, &way.placement,
                                                   pusher->weights, &pusher->rng));
        }
        if (way.weight < best->weight) {
            *best = way;
        }
    }
}

static void lift(Pusher *pusher, FlowId flow, IdVec *lifted) {
    pusher->lifts[flow]++;
    replan_lift(pusher->replan, flow);
    VEC_PUSH(lifted, flow);
}

bool pusher_make_way(Pusher *pusher, FlowId flow, Placement *placement, IdVec *lifted) {
    const Job *job = pusher->replan->job;
    Timetable *timetable = pusher->replan->timetable;
    const Placement *home = &pusher->replan->transition->flows[flow].home;
    Way best = {.weight = IMMOVABLE};
    if (is_placed(home)) {
        try_route(pusher, flow, &home->route, &best);
    }
    for (uint32_t rank = 0; rank < pusher->paths && !budget_spent(&job->budget); rank++) {
        const Route *route = router_candidate(job->router, flow, rank);
        if (!route) {
            break;
        }
        try_route(pusher, flow, route, &best);
        if (timetable->queues || flow_can_stretch(&job->problem->flows[flow]) ||
            flow_needs_instances(&job->problem->flows[flow])) {
            Route varied = route_varied(timetable, flow, route, &pusher->rng, job->arena);
            try_route(pusher, flow, &varied, &best);
        }
    }
    if (best.weight >= IMMOVABLE) {
        return false;
    }
    *placement = best.placement;
    timetable_blockers(timetable, flow, placement, &pusher->blockers);
    for (size_t i = 0; i < pusher->blockers.count; i++) {
        lift(pusher, pusher->blockers.items[i], lifted);
    }
    FlowId victim = NONE;
    while (
        !limits_find_victim(timetable, flow, placement, pusher->weights, &pusher->rng, &victim)) {
        if (victim == NONE || pusher->weights[victim] >= IMMOVABLE) {
            return false;
        }
        lift(pusher, victim, lifted);
    }
    return true;
}
