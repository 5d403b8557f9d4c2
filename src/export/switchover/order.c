/* order.c: the lists of a switch-over hold gates open for windows that are empty, so a frame that a
 * version 1 tick brings early may leave early on every hop. It still cannot overtake another while
 * it is early by less than that one's time on the wire. */
#include "base/text.h"
#include "export/codes.h"
#include "export/switchover/change.h"

typedef struct {
    Nanos most_early;
    Nanos shortest_frame;
    const char *early_flow;
    LinkId inlet; /* of the first frame; NONE for one that the port's owner sends */
    bool is_used;
    bool merges; /* frames that come over one link keep their order */
} PortArrivals;

/* What an old plan states of a flow; false if that is too little to time it. */
static bool stated_flow(const Problem *problem, const PlanFlow *planned, Flow *flow) {
    *flow = (Flow){.size_bits = planned->size_bits,
                   .min_size_bits = planned->size_bits,
                   .duration = planned->duration,
                   .frames = 1};
    bool is_timed = flow->duration > 0 ? flow->duration <= MAX_TIME && flow->size_bits == 0
                                       : flow->size_bits > 0 && flow->size_bits <= MAX_BITS;
    for (const PlanHop *hop = planned->hops; hop < planned->hops + planned->hop_count; hop++) {
        is_timed = is_timed && hop->link < problem->link_count &&
                   (flow->duration || problem->links[hop->link].rate);
    }
    return is_timed;
}

/* How much the tick has added to a hop. `flow` may be NULL. */
static Nanos rounding_of(const Problem *problem, const Plan *plan, const Flow *flow,
                         const PlanHop *hop) {
    if (!flow || problem->version > 1) {
        return plan->tick - 1;
    }
    Problem exact = *problem;
    exact.tick = 1;
    Nanos added = hop->start - hop[-1].start - timing_hop(&exact, flow, hop[-1].link, hop->link);
    return added >= 0 && added < plan->tick ? added : plan->tick - 1;
}

static void note_arrival(PortArrivals *port, const char *name, LinkId inlet, Nanos early,
                         Nanos slot) {
    if (!port->is_used) {
        *port = (PortArrivals){.shortest_frame = slot, .inlet = inlet, .is_used = true};
    }
    port->merges |= inlet != port->inlet;
    port->shortest_frame = min64(port->shortest_frame, slot);
    if (early > port->most_early) {
        port->most_early = early;
        port->early_flow = name;
    }
}

/* A hop of version 2 need not follow its parent, so it counts as coming from anywhere. */
static void note_flow(const Problem *problem, const Plan *plan, const PlanFlow *planned,
                      const Flow *flow, PortArrivals *ports) {
    Nanos early = 0;
    for (uint32_t i = 0; i < planned->hop_count; i++) {
        const PlanHop *hop = &planned->hops[i];
        if (plan->version == 1 && i > 0) {
            early += rounding_of(problem, plan, flow, hop);
        }
        if (hop->link < problem->link_count) {
            Nanos stated = planned->frames > 0 ? hop->length / planned->frames : 0;
            Nanos slot = flow ? timing_slot(problem, flow, hop->link) : stated;
            note_arrival(&ports[hop->link], planned->name, i > 0 ? hop[-1].link : NONE, early,
                         slot);
            ports[hop->link].merges |= plan->version > 1;
        }
    }
}

static void report(const Problem *problem, LinkId link, const PortArrivals *port, Diag *diag) {
    diag_error(diag, E_NO_SAFE_SWITCH, problem->links[link].span,
               "during the switch, flow `%s` may reach port `%s` %s early and overtake another",
               port->early_flow, link_label(problem, link, &diag->arena),
               show_time(port->most_early).text);
    diag_help(diag, "make both plans with a finer `tick`, or with a `sync_error`");
}

bool change_check_order(const PlanChange *change, Diag *diag) {
    const Problem *problem = change->problem;
    const Plan *old = change->old;
    const Plan *plan = change->plan;
    if ((old->version > 1 || old->tick == 1) && (plan->version > 1 || plan->tick == 1)) {
        return true;
    }
    PortArrivals *ports = MEM_ARRAY(PortArrivals, problem->link_count);
    for (const PlanFlow *planned = old->flows; planned < old->flows + old->flow_count; planned++) {
        Flow flow;
        note_flow(problem, old, planned, stated_flow(problem, planned, &flow) ? &flow : NULL,
                  ports);
    }
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        note_flow(problem, plan, &plan->flows[i], &problem->flows[plan->flows[i].flow], ports);
    }
    bool is_safe = true;
    for (LinkId link = 0; link < problem->link_count && is_safe; link++) {
        const PortArrivals *port = &ports[link];
        is_safe = !port->merges || port->most_early < max64(1, port->shortest_frame);
        if (!is_safe) {
            report(problem, link, port, diag);
        }
    }
    free(ports);
    return is_safe;
}
