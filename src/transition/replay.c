#include "transition/replay.h"

/* When a hold that comes every cycle, first `delay` after `hold`, overlaps `old`, if it does. */
static bool meets(Interval hold, Nanos cycle, Nanos delay, Interval old, Nanos *time) {
    if ((Wide)hold.start + delay >= old.end) {
        return false;
    }
    Nanos start = hold.start + delay;
    Nanos width = hold.end - hold.start;
    if (start + width <= old.start) {
        start += ((old.start - start - width) / cycle + 1) * cycle;
    }
    *time = max64(start, old.start);
    return start < old.end;
}

static bool replay_hop(const OldPort *port, const PlanFlow *flow, const PlanHop *hop,
                       StatedHolds holds, Nanos delay, Meeting *meeting) {
    for (const OldFrame *frame = port->frames; frame < port->frames + port->count; frame++) {
        *meeting = (Meeting){.frame = frame, .link = hop->link};
        if (meets(holds.wire, flow->cycle, delay, frame->holds.wire, &meeting->time)) {
            return true;
        }
        meeting->is_in_queue = true;
        if (old_frame_bars_queue(port, frame, flow->priority, hop->waits) &&
            meets(holds.queue, flow->cycle, delay, frame->holds.queue, &meeting->time)) {
            return true;
        }
    }
    return false;
}

static bool replay_instance(const Problem *problem, const InFlight *in_flight, const PlanFlow *flow,
                            const uint32_t *parents, Nanos delay, Meeting *meeting) {
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        const PlanHop *hop = &flow->hops[i];
        const OldPort *port = &in_flight->ports[hop->link];
        if (port->count == 0) {
            continue;
        }
        StatedHolds holds = stated_holds(clocks_of(problem), hop, parents[i] == NONE,
                                         plan_ready_time(flow, parents, i));
        if (holds.queue.start < port->end && replay_hop(port, flow, hop, holds, delay, meeting)) {
            return true;
        }
    }
    return false;
}

bool replay_flow(PlanTrees *trees, const InFlight *in_flight, const PlanFlow *flow, Nanos delay,
                 Meeting *meeting) {
    if (in_flight->drained == 0 && trees->problem->sync_error == 0) {
        return false;
    }
    const uint32_t *parents = plan_parents(trees, flow);
    bool has_met = false;
    for (uint32_t instance = 0; !has_met && instance < plan_instance_count(flow); instance++) {
        PlanFlow alone = plan_instance(flow, instance);
        has_met = replay_instance(trees->problem, in_flight, &alone, parents, delay, meeting);
    }
    return has_met;
}
