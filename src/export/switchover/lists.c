/* lists.c: the gate list that serves a port while old and new frames are both on their way.
 *
 * Where it can, it has the windows of both plans, and may then start at any time. That fails if one
 * plan opens a gate while a frame of the other waits. The list then starts at the activation, with
 * only the old frames in flight; failing that, also without the flows that can start later. A
 * port that cannot wait for the activation goes without those flows, and keeps the old windows. */
#include "export/codes.h"
#include "export/switchover/change.h"

typedef enum {
    BOTH_PLANS,
    FRAMES_IN_FLIGHT,
    WITHOUT_REQUESTS,
    BOTH_WITHOUT_REQUESTS,
    ATTEMPT_COUNT
} Attempt;

static bool starts_at_activation(Attempt attempt) {
    return attempt == FRAMES_IN_FLIGHT || attempt == WITHOUT_REQUESTS;
}

static bool postpones(Attempt attempt) {
    return attempt == WITHOUT_REQUESTS || attempt == BOTH_WITHOUT_REQUESTS;
}

typedef VEC(GateDemand) Demands;

/* The least time after which the port's windows of both plans repeat. */
static Nanos common_cycle(const PlanChange *change, const Port *port, LinkId link) {
    const PortChange *old = &change->ports[link];
    Nanos cycle = port->cycle;
    for (size_t i = 0; i < old->old_demands.count; i++) {
        cycle = capped_lcm(cycle, old->old_demands.items[i].cycle);
    }
    return cycle;
}

/* The old list serves them up to the activation. */
static void add_frames_in_flight(const OldPort *port, Nanos cycle, Demands *demands) {
    for (const OldFrame *frame = port->frames; frame < port->frames + port->count; frame++) {
        Interval open = {max64(0, frame->holds.gate.start), frame->holds.gate.end};
        if (open.start < open.end) {
            VEC_PUSH(demands, (GateDemand){cycle, open, max64(0, frame->holds.queue.start),
                                           frame->priority, frame->waits && open.start > 0});
        }
    }
}

/* False if a new frame needs the list before it starts: to wait behind its gate, or to be clear of
 * the overrun. */
static bool add_new_windows(const PlanChange *change, const Gates *gates, LinkId link,
                            Attempt attempt, Demands *demands) {
    const Port *port = &gates->ports[link];
    Nanos overrun = timing_overrun(change->problem, link);
    bool starts_in_time = true;
    for (const PortUse *use = port->uses; use < port->uses + port->use_count; use++) {
        if (postpones(attempt) && change_may_postpone(change, use->flow)) {
            continue;
        }
        GateDemand demand = gates_demand_of(gates, *use);
        VEC_PUSH(demands, demand);
        Nanos first_need = demand.waits ? demand.shut_from : 0;
        if (overrun > 0) {
            first_need = min64(first_need, demand.open.start - overrun);
        }
        starts_in_time &= !starts_at_activation(attempt) || change->flows[use->flow].is_kept ||
                          first_need >= -change->plan->flows[use->flow].start_delay;
    }
    return starts_in_time;
}

/* Other traffic goes without its free gap before a scheduled frame goes without its window. */
static bool fit(GateLimits limits, const Demands *demands, Arena *arena, GateList *list) {
    if (gates_fit(&limits, demands->items, demands->count, arena, list)) {
        return true;
    }
    limits.free_gap = 0;
    return gates_fit(&limits, demands->items, demands->count, arena, list);
}

static bool try_list(PlanChange *change, const Export *step, LinkId link, const GateLimits *limits,
                     Attempt attempt, GateList *list) {
    PortChange *port = &change->ports[link];
    Nanos cycle = common_cycle(change, &step->gates.ports[link], link);
    Demands demands = {0};
    bool fits = add_new_windows(change, &step->gates, link, attempt, &demands);
    if (!starts_at_activation(attempt)) {
        for (size_t i = 0; i < port->old_demands.count; i++) {
            VEC_PUSH(&demands, port->old_demands.items[i]);
        }
    } else if (cycle <= GATES_MAX_CYCLE) {
        add_frames_in_flight(&change->in_flight.ports[link], cycle, &demands);
    } else {
        fits = false;
    }
    if (fits && demands.count == 0) {
        *list = *gates_open_list(change->problem, link, step->arena);
        list->is_disabled = false;
    } else {
        GateLimits own = *limits;
        own.starts_at_base = starts_at_activation(attempt);
        fits = fits && fit(own, &demands, step->arena, list);
    }
    if (fits && demands.count > 0 && change->problem->links[link].staggered_gates) {
        port->request = (StaggeredPort){link,
                                        *limits,
                                        ARENA_COPY(step->arena, demands.items, demands.count),
                                        demands.count,
                                        {0}};
    }
    VEC_FREE(&demands);
    return fits;
}

/* Whether a list that was made for one map is right under the other. */
static bool classes_agree(ClassMap one, ClassMap other, PrioritySet scheduled, PrioritySet others) {
    bool agree = gates_class_mask(&one, others) == gates_class_mask(&other, others);
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        agree &= !priority_in(scheduled, priority) ||
                 one.of_priority[priority] == other.of_priority[priority];
    }
    return agree || !scheduled;
}

/* A device takes a new map at once, and a new list only at its base time. */
static bool check_classes(const PlanChange *change, const Export *step, LinkId link, Diag *diag) {
    const Problem *problem = change->problem;
    const PortChange *old = &change->ports[link];
    const Port *port = &step->gates.ports[link];
    PrioritySet others = (PrioritySet) ~(problem->scheduled_priorities | port->scheduled);
    PrioritySet used = 0;
    for (uint32_t i = 0; i < port->use_count; i++) {
        used |= (PrioritySet)(1U << change->plan->flows[port->uses[i].flow].priority);
    }
    ClassMap during = gates_classes(&step->gates, link);
    ClassMap before = gates_class_map(problem, link, old->old_scheduled, old->old_unscheduled);
    ClassMap after = gates_class_map(problem, link, used, port->unscheduled);
    if (priority_count(port->scheduled) <= link_scheduled_classes(&problem->links[link]) &&
        classes_agree(before, during, old->old_scheduled, others) &&
        classes_agree(during, after, used, others)) {
        return true;
    }
    diag_error(diag, E_NO_SAFE_SWITCH, problem->links[link].span,
               "the classes of port `%s` would change under running flows",
               export_label(step, link));
    diag_help(diag, "list no more `scheduled_priorities` than the port has `queues` for");
    return false;
}

static void postpone_requests(PlanChange *change, const Port *port) {
    for (const PortUse *use = port->uses; use < port->uses + port->use_count; use++) {
        change->flows[use->flow].is_postponed |= change_may_postpone(change, use->flow);
    }
}

GateList *change_list(PlanChange *change, const Export *step, LinkId link, Diag *diag) {
    GateLimits limits;
    if (!check_classes(change, step, link, diag) ||
        !gates_limits_with(change->problem, link, &step->options.gates, &limits, diag)) {
        return NULL;
    }
    limits.others &= (PrioritySet)~step->gates.ports[link].scheduled;
    const Link *port = &change->problem->links[link];
    bool can_wait = !device_of(port)->starts_at_once && !port->staggered_gates;
    GateList *list = ARENA_NEW(step->arena, GateList);
    for (Attempt attempt = BOTH_PLANS; attempt < ATTEMPT_COUNT; attempt++) {
        if ((can_wait || !starts_at_activation(attempt)) &&
            try_list(change, step, link, &limits, attempt, list)) {
            if (postpones(attempt)) {
                postpone_requests(change, &step->gates.ports[link]);
            }
            change->ports[link].starts_at_activation = starts_at_activation(attempt);
            list->link = link;
            return list;
        }
    }
    diag_error(diag, E_NO_SAFE_SWITCH, change->problem->links[link].span,
               "no list within the limits of port `%s` serves both its old and its moved frames",
               export_label(step, link));
    diag_note(diag, NO_SPAN, "a gate must stay shut while a frame of either plan waits behind it");
    diag_help(diag, "update with --defensive, or pin the flows on this port");
    return NULL;
}

/* Returns the port that has no list, or NONE. */
static LinkId stagger_node(const PlanChange *change, Export *step, IdList out,
                           bool keeps_free_gaps) {
    const Problem *problem = change->problem;
    StaggeredPort *ports = ARENA_ARRAY(step->arena, StaggeredPort, out.count);
    size_t count = 0;
    for (const LinkId *link = out.ids; link < out.ids + out.count; link++) {
        if (problem->links[*link].staggered_gates && problem->links[*link].schedule != NONE) {
            ports[count++] = stagger_port(problem, *link, NULL, 0, step->arena);
        } else if (change->ports[*link].request.count > 0) {
            ports[count] = change->ports[*link].request;
            ports[count++].limits.free_gap *= keeps_free_gaps;
        }
    }
    LinkId misfit = stagger_fit(ports, count, NONE, step->arena);
    for (size_t i = 0; i < count && misfit == NONE; i++) {
        step->lists[ports[i].link] = ports[i].list.is_installed ? NULL : &ports[i].list;
    }
    return misfit;
}

bool change_stagger_lists(const PlanChange *change, Export *step, Diag *diag) {
    for (Ports rest = step->ports; rest.count > 0;) {
        NodeId node = export_owner(step, export_next_node(step, &rest).ids[0]);
        IdList out = change->problem->nodes[node].out;
        LinkId misfit = stagger_node(change, step, out, true);
        misfit = misfit == NONE ? NONE : stagger_node(change, step, out, false);
        if (misfit != NONE) {
            diag_error(
                diag, E_NO_SAFE_SWITCH, change->problem->links[misfit].span,
                "no list of port `%s` serves both plans beside those of the node's other ports",
                export_label(step, misfit));
            diag_note(diag, NO_SPAN, STAGGER_MISFIT_CAUSE);
            diag_help(diag, "update with --defensive, or add fewer flows at a time");
            return false;
        }
    }
    return true;
}
