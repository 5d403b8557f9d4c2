/* change.c: which flows and ports differ between two plans. */
#include "export/switchover/change.h"

#include "plan/tree.h"

#include <assert.h>

bool change_keeps_links(const PlanFlow *old, const PlanFlow *flow) {
    bool same = old->hop_count == flow->hop_count;
    for (uint32_t i = 0; i < flow->hop_count && same; i++) {
        same = old->hops[i].link == flow->hops[i].link && old->hops[i].copy == flow->hops[i].copy;
    }
    return same;
}

static bool keeps_windows(const PlanFlow *old, const PlanFlow *flow) {
    bool same = change_keeps_links(old, flow) && plan_period(old) == plan_period(flow) &&
                plan_instance_count(old) == plan_instance_count(flow) &&
                old->priority == flow->priority && !flow->is_new && flow->start_delay == 0;
    for (uint32_t i = 0; i < plan_window_count(flow) && same; i++) {
        const PlanHop *before = &old->hops[i];
        const PlanHop *hop = &flow->hops[i];
        same = before->start == hop->start && before->length == hop->length &&
               before->waits == hop->waits &&
               (!hop->waits || old->ready_after[i] == flow->ready_after[i]);
    }
    return same;
}

static void add_old_flow(PlanChange *change, PlanTrees *trees, const PlanFlow *flow, bool is_kept) {
    Clocks clocks = {change->problem, change->old->tick, change->old->sync_error};
    const uint32_t *parents = plan_parents(trees, flow);
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        const PlanHop *hop = &flow->hops[i];
        if (hop->link >= change->problem->link_count) {
            continue;
        }
        PortChange *port = &change->ports[hop->link];
        port->old_scheduled |= (PrioritySet)(1U << flow->priority);
        if (!is_kept) {
            assert(!hop->waits || flow->ready_after);
            StatedHolds holds =
                stated_holds(clocks, hop, parents[i] == NONE, plan_ready_time(flow, parents, i));
            VEC_PUSH(&port->old_demands, (GateDemand){flow->cycle, holds.gate, holds.queue.start,
                                                      flow->priority, hop->waits});
            port->is_changed = true;
        }
    }
}

static void add_old_unscheduled(PlanChange *change, const PlanFlow *flow) {
    for (const PlanHop *hop = flow->hops; hop < flow->hops + flow->hop_count; hop++) {
        if (hop->link < change->problem->link_count && flow->priority < PRIORITY_COUNT) {
            change->ports[hop->link].old_unscheduled |= (PrioritySet)(1U << flow->priority);
        }
    }
}

/* With another clock error, the same windows open a gate for another time. */
static void compare_old_flows(PlanChange *change) {
    const Plan *old = change->old;
    uint32_t *places = MEM_ARRAY(uint32_t, change->problem->flow_count); /* from 1 */
    for (uint32_t i = 0; i < change->plan->flow_count; i++) {
        places[change->plan->flows[i].flow] = i + 1;
    }
    PlanTrees trees = plan_trees_new(change->problem, old);
    for (const PlanFlow *flow = old->flows; flow < old->flows + old->flow_count; flow++) {
        uint32_t place = flow->flow == NONE ? 0 : places[flow->flow];
        bool is_kept = place > 0 && old->sync_error == change->problem->sync_error &&
                       keeps_windows(flow, &change->plan->flows[place - 1]);
        if (place > 0) {
            change->flows[place - 1] = (FlowChange){.old = flow, .is_kept = is_kept};
        }
        for (uint32_t instance = 0; instance < plan_instance_count(flow); instance++) {
            PlanFlow alone = plan_instance(flow, instance);
            add_old_flow(change, &trees, &alone, is_kept);
        }
    }
    plan_trees_free(&trees);
    free(places);
    for (uint32_t i = 0; i < old->unscheduled_count; i++) {
        add_old_unscheduled(change, &old->unscheduled[i]);
    }
}

/* When one staggered list of a node changes, all are made anew, since each must keep clear of the
 * others. */
static void change_staggered_together(PlanChange *change) {
    const Problem *problem = change->problem;
    for (const Node *node = problem->nodes; node < problem->nodes + problem->node_count; node++) {
        const LinkId *end = node->out.ids + node->out.count;
        bool is_changed = false;
        for (const LinkId *link = node->out.ids; link < end; link++) {
            is_changed |= problem->links[*link].staggered_gates && change->ports[*link].is_changed;
        }
        for (const LinkId *link = node->out.ids; link < end && is_changed; link++) {
            change->ports[*link].is_changed |=
                problem->links[*link].staggered_gates && change->ports[*link].old_scheduled;
        }
    }
}

PlanChange change_between(const Problem *problem, const Plan *old, const Plan *plan, Arena *arena) {
    PlanChange change = {.problem = problem,
                         .old = old,
                         .plan = plan,
                         .flows = ARENA_ARRAY(arena, FlowChange, plan->flow_count),
                         .ports = ARENA_ARRAY(arena, PortChange, problem->link_count),
                         .in_flight = in_flight_of(problem, old, arena)};
    compare_old_flows(&change);
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        for (uint32_t hop = 0; hop < plan->flows[i].hop_count && !change.flows[i].is_kept; hop++) {
            change.ports[plan->flows[i].hops[hop].link].is_changed = true;
        }
    }
    change_staggered_together(&change);
    return change;
}

void change_free(PlanChange *change) {
    for (LinkId link = 0; link < change->problem->link_count; link++) {
        VEC_FREE(&change->ports[link].old_demands);
    }
}
