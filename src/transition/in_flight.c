#include "transition/in_flight.h"

#include "plan/tree.h"

#include <assert.h>

static Clocks clocks_of_old(const Problem *problem, const Plan *old) {
    return (Clocks){problem, old->tick, max64(old->sync_error, problem->sync_error)};
}

/* No hold of the new plan starts before this. */
static Nanos first_new_hold(const Problem *problem) {
    return -round_up(problem->sync_error, problem->tick);
}

static Nanos end_of(const StatedHolds *holds) {
    return max64(holds->wire.end, holds->queue.end);
}

/* How many earlier cycles have a frame whose holds end after `time`. */
static int64_t cycles_in_flight(const StatedHolds *holds, Nanos cycle, Nanos time) {
    assert(cycle > 0);
    Nanos reach = end_of(holds) - time - 1;
    return reach < cycle ? 0 : reach / cycle;
}

int64_t in_flight_count(const Problem *problem, const Plan *old) {
    Clocks clocks = clocks_of_old(problem, old);
    Nanos first = first_new_hold(problem);
    int64_t count = 0;
    for (const PlanFlow *flow = old->flows; flow < old->flows + old->flow_count; flow++) {
        for (const PlanHop *hop = flow->hops; hop < flow->hops + plan_window_count(flow); hop++) {
            StatedHolds holds = stated_holds(clocks, hop, false, hop->start);
            count = capped_add(count, cycles_in_flight(&holds, plan_period(flow), first));
        }
    }
    return count;
}

typedef VEC(OldFrame) OldFrames;

typedef struct {
    Clocks clocks;
    PlanTrees trees;
    OldPort *ports;
    OldFrames *frames; /* by link */
    InFlight result;
} Census;

static Interval earlier_by(Interval interval, Nanos time) {
    return (Interval){interval.start - time, interval.end - time};
}

static void add_frames(Census *census, uint32_t owner, const PlanFlow *flow, const PlanHop *hop,
                       StatedHolds holds) {
    OldPort *port = &census->ports[hop->link];
    port->priorities |= (PrioritySet)(1U << flow->priority);
    int64_t count = cycles_in_flight(&holds, flow->cycle, first_new_hold(census->clocks.problem));
    for (Nanos back = flow->cycle; back <= count * flow->cycle; back += flow->cycle) {
        OldFrame frame = {{earlier_by(holds.wire, back), earlier_by(holds.gate, back),
                           earlier_by(holds.queue, back)},
                          owner,
                          flow->priority,
                          hop->waits};
        VEC_PUSH(&census->frames[hop->link], frame);
        port->end = max64(port->end, end_of(&frame.holds));
    }
}

static void add_instance(Census *census, uint32_t owner, uint32_t instance,
                         const uint32_t *parents) {
    const Problem *problem = census->clocks.problem;
    const Plan *old = census->trees.plan;
    PlanFlow alone = plan_instance(&old->flows[owner], instance);
    const PlanFlow *flow = &alone;
    InFlight *result = &census->result;
    Nanos end = 0;
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        const PlanHop *hop = &flow->hops[i];
        Nanos ready = plan_ready_time(flow, parents, i);
        if (old->version == 1 && parents[i] != NONE) {
            ready -= old->tick - 1; /* its start was rounded up */
        }
        StatedHolds holds = stated_holds(census->clocks, hop, parents[i] == NONE, ready);
        end = max64(end, end_of(&holds));
        if (hop->link < problem->link_count) {
            add_frames(census, owner, flow, hop, holds);
        } else if (!result->lost_hop && holds.wire.end > flow->cycle) {
            result->lost_flow = &old->flows[owner];
            result->lost_hop = hop;
        }
    }
    result->drained = max64(result->drained, end - flow->cycle);
}

/* With the gap and the tick, a hold can outlast the arrival. */
static void add_flow(Census *census, uint32_t owner) {
    const PlanFlow *flow = &census->trees.plan->flows[owner];
    const uint32_t *parents = plan_parents(&census->trees, flow);
    for (uint32_t instance = 0; instance < plan_instance_count(flow); instance++) {
        add_instance(census, owner, instance, parents);
    }
    census->result.drained =
        max64(census->result.drained, plan_phase(flow) + flow->latency - flow->cycle);
}

static void finish_port(Census *census, LinkId link, Arena *arena) {
    const Problem *problem = census->clocks.problem;
    OldPort *port = &census->ports[link];
    OldFrames *frames = &census->frames[link];
    port->frames = frames->count ? ARENA_COPY(arena, frames->items, frames->count) : NULL;
    port->count = (uint32_t)frames->count;
    if (priority_count(port->priorities | problem->scheduled_priorities) >
        link_scheduled_classes(&problem->links[link])) {
        port->homeless = (PrioritySet)~port->priorities;
    }
    VEC_FREE(frames);
}

InFlight in_flight_of(const Problem *problem, const Plan *old, Arena *arena) {
    Census census = {.clocks = clocks_of_old(problem, old),
                     .trees = plan_trees_new(problem, old),
                     .ports = ARENA_ARRAY(arena, OldPort, problem->link_count),
                     .frames = MEM_ARRAY(OldFrames, problem->link_count)};
    for (uint32_t i = 0; i < old->flow_count; i++) {
        add_flow(&census, i);
    }
    for (LinkId link = 0; link < problem->link_count; link++) {
        finish_port(&census, link, arena);
    }
    free(census.frames);
    plan_trees_free(&census.trees);
    census.result.ports = census.ports;
    return census.result;
}
