#include "schedule/timetable/waits.h"

#include "net/instances.h"
#include "schedule/timetable/messages.h"

#include <string.h>

struct WaitPlanner {
    Timetable *timetable;
    HopWalk *walk;
    MessagePlanner *messages;
    VEC(Hop) tree; /* a copy, since the caller's may be an earlier result */
    VEC(Hop) best;
};

WaitPlanner *waits_new(Timetable *timetable) {
    WaitPlanner *planner = MEM_ARRAY(WaitPlanner, 1);
    planner->timetable = timetable;
    planner->walk = hop_walk_new(timetable);
    planner->messages = messages_new(timetable, planner->walk);
    return planner;
}

void waits_free(WaitPlanner *planner) {
    messages_free(planner->messages);
    hop_walk_free(planner->walk);
    VEC_FREE(&planner->tree);
    VEC_FREE(&planner->best);
    free(planner);
}

static Route tree_of(WaitPlanner *planner, const Flow *flow, const Route *route) {
    Route tree = route_instance(flow, route, 0);
    VEC_RESERVE(&planner->tree, tree.hop_count);
    tree.hops = memcpy(planner->tree.items, tree.hops, tree.hop_count * sizeof(Hop));
    return tree;
}

bool waits_find(WaitPlanner *planner, FlowId flow, const Route *route, WaitGoal goal,
                Placement *placement) {
    const Flow *sender = &planner->timetable->problem->flows[flow];
    if (!route->messages && !flow_needs_instances(sender)) {
        return hop_walk_find(planner->walk, flow, NULL, route, goal, placement);
    }
    Route tree = tree_of(planner, sender, route);
    return flow_needs_instances(sender)
               ? messages_find_alike(planner->messages, flow, &tree, goal, placement)
               : hop_walk_find(planner->walk, flow, NULL, &tree, goal, placement);
}

/* How many of the flow's shortest periods it takes until all windows on the tree's links come
 * again. No longer period has more room. Those that would make it too long are left aside. */
static uint32_t periods_in_common(const Timetable *timetable, const Flow *flow, const Route *tree) {
    Nanos shortest = flow_period(flow);
    int64_t most = MAX_INSTANCES / ((int64_t)flow_messages(flow) * flow_parts(flow));
    Nanos longest = min64(most * shortest, MAX_TIME);
    Nanos common = shortest;
    for (const Hop *hop = tree->hops; hop < tree->hops + tree->hop_count; hop++) {
        const Timeline *timeline = &timetable->timelines[hop->link];
        for (size_t g = 0; g < timeline->groups.count; g++) {
            Nanos longer = capped_lcm(common, timeline->groups.items[g].cycle);
            common = longer <= longest ? longer : common;
        }
    }
    return (uint32_t)(common / shortest);
}

static void keep_best(WaitPlanner *planner, Placement *placement) {
    Route *route = &placement->route;
    VEC_RESERVE(&planner->best, route->hop_count);
    route->hops = memcpy(planner->best.items, route->hops, route->hop_count * sizeof(Hop));
}

/* Halves the jitter that is allowed, as long as that finds a place. */
static void even_out(WaitPlanner *planner, FlowId flow, const Route *tree, WaitGoal goal,
                     Placement *placement) {
    uint32_t messages = placement->route.messages;
    Nanos too_tight = 0;
    for (int i = 0; messages > 1 && i < EVENING_HALVINGS && too_tight + 1 < placement->route.jitter;
         i++) {
        Nanos jitter = (too_tight + placement->route.jitter) / 2;
        if (messages_find_varying(planner->messages, flow, tree, goal, messages, jitter,
                                  placement)) {
            keep_best(planner, placement);
        } else {
            too_tight = jitter;
        }
    }
}

/* With the first period that divides `most` of the flow's shortest and has a place. */
static bool find_shorter(WaitPlanner *planner, FlowId flow, const Route *tree, WaitGoal goal,
                         uint32_t most, Placement *placement) {
    uint32_t each = flow_messages(&planner->timetable->problem->flows[flow]);
    for (uint32_t periods = 1; periods < most; periods++) {
        if (most % periods == 0 && periods * each > 1 &&
            messages_find_varying(planner->messages, flow, tree, goal, periods * each, UNLIMITED,
                                  placement)) {
            keep_best(planner, placement);
            return true;
        }
    }
    return false;
}

bool waits_shorten_period(WaitPlanner *planner, FlowId flow, WaitGoal goal, Placement *placement) {
    const Flow *sender = &planner->timetable->problem->flows[flow];
    Route tree = tree_of(planner, sender, &placement->route);
    uint32_t periods = placement->route.messages / flow_messages(sender);
    return find_shorter(planner, flow, &tree, goal, periods, placement);
}

bool waits_even_out(WaitPlanner *planner, FlowId flow, WaitGoal goal, Placement *placement) {
    Route tree = tree_of(planner, &planner->timetable->problem->flows[flow], &placement->route);
    Nanos jitter = placement->route.jitter;
    even_out(planner, flow, &tree, goal, placement);
    return placement->route.jitter < jitter;
}

bool waits_find_varying(WaitPlanner *planner, FlowId flow, const Route *route, WaitGoal goal,
                        VaryingEffort effort, Placement *placement) {
    const Flow *sender = &planner->timetable->problem->flows[flow];
    if (!flow_may_vary(sender)) {
        return false;
    }
    Route tree = tree_of(planner, sender, route);
    uint32_t each = flow_messages(sender);
    uint32_t most = periods_in_common(planner->timetable, sender, &tree);
    bool is_found = most * each > 1 && messages_find_varying(planner->messages, flow, &tree, goal,
                                                             most * each, UNLIMITED, placement);
    /* A shorter period can succeed where the longest fails only by a port's limits. */
    if (is_found ? effort == VARY_ANYHOW : !problem_limits_lists(planner->timetable->problem)) {
        return is_found;
    }
    if (is_found) {
        keep_best(planner, placement);
    }
    is_found |= find_shorter(planner, flow, &tree, goal, most, placement);
    if (is_found && effort == VARY_LEAST) {
        even_out(planner, flow, &tree, goal, placement);
    }
    return is_found;
}
