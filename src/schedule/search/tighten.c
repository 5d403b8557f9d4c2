/* tighten.c: shortens messages whose frames were drawn apart by flows with short cycles.
 *
 * Such a flow sees all frames of a long message folded onto the common step of the two cycles, so
 * closely packed frames would leave it no place. Frames whose distance is a simple fraction of that
 * step fall onto a few places, though. So the message is forced in at such a distance, and the
 * flows in its way move to the gaps between. */
#include "net/instances.h"
#include "net/metric.h"
#include "schedule/search/moves.h"
#include "schedule/search/stages.h"

/* The common step with the flows of shorter cycles on the tree; its span is 0 if there are none. */
static Cycle common_step(const Search *search, const Flow *flow, const Route *tree) {
    Nanos divisor = 0;
    for (const Hop *hop = tree->hops; hop < tree->hops + tree->hop_count; hop++) {
        const Timeline *timeline = &search->timetable->timelines[hop->link];
        for (size_t g = 0; g < timeline->groups.count; g++) {
            Nanos cycle = timeline->groups.items[g].cycle;
            divisor = cycle < flow->cycle ? gcd64(cycle, divisor) : divisor;
        }
    }
    Cycle own = flow_exact_cycle(flow);
    return (Cycle){divisor ? gcd64(own.span, divisor) : 0, own.count};
}

/* The least distance of at least `least` at which frames fall onto `places` places in the step. */
static Cycle distance_for(Cycle step, int64_t places, Nanos least) {
    int64_t count = step.count * places;
    return (Cycle){ceil_div(capped_mul(least, count), step.span) * step.span, count};
}

static Nanos sum_of_message_latencies(const Search *search) {
    Nanos sum = 0;
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        if (flow_is_apart(&search->problem->flows[flow])) {
            sum = capped_add(sum, search->timetable->placements[flow].route.latency);
        }
    }
    return sum;
}

static int64_t objective_now(const Search *search) {
    Answer current = {.placements = search->timetable->placements};
    return answer_objective(search->problem, &current);
}

static bool put_back_evicted(Search *search, FlowId forced) {
    bool are_placed = true;
    for (size_t i = 0, count = search->journal.count; are_placed && i < count; i++) {
        JournalEntry entry = search->journal.items[i];
        are_placed =
            entry.flow == forced ||
            fit_on_route(search, entry.flow, &entry.before.route, fit_usual_goal(search)) ||
            fit_anywhere(search, entry.flow);
    }
    return are_placed;
}

/* Keeps the move if every flow has a place again, and the messages together are shorter. */
static bool try_route(Search *search, FlowId flow, const Route *route) {
    Nanos latencies = sum_of_message_latencies(search);
    int64_t objective = objective_now(search);
    search_begin(search);
    search_lift(search, flow);
    bool is_better = move_force_route(search, flow, route) && put_back_evicted(search, flow) &&
                     limits_find_unfit(search->timetable) == NONE &&
                     sum_of_message_latencies(search) < latencies &&
                     objective_now(search) <= objective;
    (is_better ? search_commit : search_undo)(search);
    return is_better;
}

static bool tighten(Search *search, FlowId id) {
    const Problem *problem = search->problem;
    const Flow *flow = &problem->flows[id];
    const Route *now = &search->timetable->placements[id].route;
    Route tree = route_instance(flow, now, 0);
    Route packed = instances_packed(problem, flow, &tree, &search->detour_hops);
    Cycle step = common_step(search, flow, &tree);
    if (packed.hop_count == 0 || step.span == 0 ||
        (double)now->latency <= (1 + TIGHT_MESSAGE) * (double)packed.latency) {
        return false;
    }
    Nanos closest = packed.hops[tree.hop_count].offset - packed.hops[0].offset + problem->tick;
    bool has_gained = false;
    for (int64_t places = 1; places <= MOST_FOLDED_PLACES; places++) {
        Cycle distance = distance_for(step, places, closest);
        Nanos span = cycles_floor(distance, flow_parts(flow) - 1);
        if (span < now->latency && span < flow->cycle) {
            Route spaced = instances_spaced(problem, flow, &tree, distance, &search->detour_hops);
            has_gained |= spaced.hop_count > 0 && spaced.latency < now->latency &&
                          try_route(search, id, &spaced);
        }
        if ((double)now->latency <= (1 + TIGHT_MESSAGE) * (double)packed.latency) {
            break;
        }
    }
    return has_gained;
}

void stage_tighten_messages(Search *search) {
    const Problem *problem = search->problem;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        search->weights[flow] =
            router_candidate(search->router, flow, 0) ? flow_bulk(search, flow) : 1;
    }
    bool has_gained = true;
    for (int pass = 0; pass < TIGHTENING_PASSES && has_gained; pass++) {
        has_gained = false;
        for (FlowId flow = 0; flow < problem->flow_count; flow++) {
            const Route *route = &search->timetable->placements[flow].route;
            if (flow_is_apart(&problem->flows[flow]) &&
                route->messages == flow_messages(&problem->flows[flow]) && search_step(search)) {
                has_gained |= tighten(search, flow);
            }
        }
    }
}
