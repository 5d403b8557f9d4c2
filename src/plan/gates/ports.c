/* ports.c: which flows use each port, and their windows over the port's cycle. */
#include "plan/gates/gates.h"

#include "base/heap.h"
#include "base/text.h"
#include "plan/gates/codes.h"

#include <assert.h>
#include <inttypes.h>

enum { FETCH_HOP = 6, FETCH_PLACEMENT = 12, FETCH_FLOW = 18 }; /* uses ahead */

static void measure(const Plan *plan, Port *port) {
    for (uint32_t i = 0; i < port->use_count; i++) {
        const PlanFlow *flow = &plan->flows[port->uses[i].flow];
        port->cycle = capped_lcm(port->cycle, plan_period(flow));
        port->scheduled |= (PrioritySet)(1U << flow->priority);
    }
    for (uint32_t i = 0; i < port->unscheduled_count; i++) {
        const PlanFlow *flow = &plan->unscheduled[port->unscheduled_uses[i].flow];
        port->unscheduled |= (PrioritySet)(1U << flow->priority);
    }
    if (port->cycle == UNLIMITED) {
        port->window_count = UNLIMITED;
    }
    for (uint32_t i = 0; i < port->use_count; i++) {
        int64_t repeats = port->cycle / plan_period(&plan->flows[port->uses[i].flow]);
        port->window_count = capped_add(port->window_count, repeats);
    }
}

/* The hops of these flows by link: those of link l are uses[first[l] .. first[l + 1]). */
typedef struct {
    PortUse *uses;
    size_t *first; /* release with free() */
} UsesByLink;

static UsesByLink sort_by_link(const PlanFlow *flows, uint32_t count, uint32_t link_count,
                               Arena *arena) {
    size_t *first = MEM_ARRAY(size_t, (size_t)link_count + 1);
    for (uint32_t flow = 0; flow < count; flow++) {
        for (uint32_t hop = 0; hop < plan_window_count(&flows[flow]); hop++) {
            first[flows[flow].hops[hop].link]++;
        }
    }
    for (LinkId link = 0; link < link_count; link++) {
        first[link + 1] += first[link];
    }
    PortUse *uses = ARENA_ARRAY(arena, PortUse, first[link_count]);
    for (uint32_t flow = count; flow-- > 0;) {
        for (uint32_t hop = plan_window_count(&flows[flow]); hop-- > 0;) {
            uses[--first[flows[flow].hops[hop].link]] = (PortUse){flow, hop};
        }
    }
    return (UsesByLink){uses, first};
}

static bool has_early_frames(const Problem *problem, const Plan *plan) {
    if (problem->version > 1 || problem->tick == 1) {
        return false;
    }
    Problem exact = *problem;
    exact.tick = 1;
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        const Flow *flow = &problem->flows[plan->flows[i].flow];
        const PlanHop *hops = plan->flows[i].hops;
        for (uint32_t hop = 1; hop < plan->flows[i].hop_count; hop++) {
            if (hops[hop].start - hops[hop - 1].start >
                timing_hop(&exact, flow, hops[hop - 1].link, hops[hop].link)) {
                return true;
            }
        }
    }
    return false;
}

Gates gates_index(const Problem *problem, const Plan *plan, Arena *arena) {
    Port *ports = ARENA_ARRAY(arena, Port, problem->link_count);
    UsesByLink timed = sort_by_link(plan->flows, plan->flow_count, problem->link_count, arena);
    UsesByLink untimed =
        sort_by_link(plan->unscheduled, plan->unscheduled_count, problem->link_count, arena);
    for (LinkId link = 0; link < problem->link_count; link++) {
        ports[link] =
            (Port){.uses = timed.uses + timed.first[link],
                   .use_count = (uint32_t)(timed.first[link + 1] - timed.first[link]),
                   .unscheduled_uses = untimed.uses + untimed.first[link],
                   .unscheduled_count = (uint32_t)(untimed.first[link + 1] - untimed.first[link]),
                   .cycle = problem->tick};
        measure(plan, &ports[link]);
    }
    free(timed.first);
    free(untimed.first);
    return (Gates){problem, plan, ports, plan_to_answer(problem, plan, arena).placements,
                   has_early_frames(problem, plan)};
}

GateDemand gates_demand_of(const Gates *gates, PortUse use) {
    FlowId flow = gates->plan->flows[use.flow].flow;
    const Placement *placement = &gates->placements[flow];
    return gates_demand(gates->problem, &gates->problem->flows[flow], placement,
                        &placement->route.hops[use.hop]);
}

/* A port's flows lie all over memory, and each record leads to the next. GCC drops a call
 * that only prefetches. */
__attribute__((always_inline)) static inline void
fetch_ahead(const Gates *gates, const PortUse *use, uint32_t remaining) {
    const PlanFlow *flows = gates->plan->flows;
    if (remaining > FETCH_FLOW) {
        __builtin_prefetch(&flows[use[FETCH_FLOW].flow].flow);
        FlowId next = flows[use[FETCH_PLACEMENT].flow].flow;
        __builtin_prefetch(&gates->placements[next]);
        __builtin_prefetch(&gates->problem->flows[next].source);
        __builtin_prefetch(&gates->problem->flows[next].frames);
        PortUse near = use[FETCH_HOP];
        __builtin_prefetch(&gates->placements[flows[near.flow].flow].route.hops[near.hop]);
    }
}

GateDemand *gates_demands(const Gates *gates, LinkId link) {
    const Port *port = &gates->ports[link];
    GateDemand *demands = MEM_ARRAY(GateDemand, port->use_count);
    for (uint32_t i = 0; i < port->use_count; i++) {
        fetch_ahead(gates, &port->uses[i], port->use_count - i);
        demands[i] = gates_demand_of(gates, port->uses[i]);
    }
    return demands;
}

bool port_is_listable(const Port *port) {
    return port->cycle <= GATES_MAX_CYCLE && port->window_count <= GATES_MAX_WINDOWS;
}

bool gates_check_size(const Gates *gates, LinkId link, Diag *diag) {
    const Port *port = &gates->ports[link];
    if (port_is_listable(port)) {
        return true;
    }
    Span span = gates->problem->links[link].span;
    const char *label = link_label(gates->problem, link, &diag->arena);
    if (port->cycle > GATES_MAX_CYCLE) {
        diag_error(diag, E_PORT_TOO_LARGE, span,
                   "the windows of port `%s` do not repeat within %s, the limit for a gate list",
                   label, show_time(GATES_MAX_CYCLE).text);
    } else {
        diag_error(diag, E_PORT_TOO_LARGE, span,
                   "port `%s` has %" PRId64 " windows in its cycle of %s; the limit is %d", label,
                   port->window_count, show_time(port->cycle).text, GATES_MAX_WINDOWS);
    }
    diag_help(diag, "give the flows on this link cycles that divide each other");
    return false;
}

/* Merges the flows' windows, which come in order for each. */
GateWindow *gates_windows(const Gates *gates, LinkId link, Arena *arena) {
    const Port *port = &gates->ports[link];
    assert(port_is_listable(port));
    GateWindow *windows = ARENA_ARRAY(arena, GateWindow, (size_t)port->window_count);
    GateDemand *demands = gates_demands(gates, link);
    Heap starts = {0};
    for (uint32_t i = 0; i < port->use_count; i++) {
        heap_push(&starts, (HeapItem){floor_mod(demands[i].open.start, demands[i].cycle), i, i});
    }
    for (size_t count = 0; starts.count > 0; count++) {
        HeapItem next = heap_pop(&starts);
        const GateDemand *demand = &demands[next.id];
        windows[count] =
            (GateWindow){next.key, demand->open.end - demand->open.start, port->uses[next.id]};
        next.key += demand->cycle;
        if (next.key < port->cycle) {
            heap_push(&starts, next);
        }
    }
    VEC_FREE(&starts);
    free(demands);
    return windows;
}
