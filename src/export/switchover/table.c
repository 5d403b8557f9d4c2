/* table.c: steps.csv, which says what to do on which node, and when. */
#include "export/cell.h"
#include "export/switchover/change.h"
#include "plan/identity.h"

typedef struct {
    const PlanChange *change;
    const Export *last;
    Out *out;
} StepTable;

static void begin_row(const StepTable *table, int step, const char *action, const char *node,
                      Nanos time) {
    out_printf(table->out, "%d,%" PRId64 ",%s", step, time, action);
    cell_write(node, table->out);
}

static void write_loads(const StepTable *table, const Export *export, int step, Nanos time) {
    for (size_t i = 0; i < export->file_count; i++) {
        begin_row(table, step, "load", export->problem->nodes[export->files[i].node].name, time);
        cell_write(arena_printf(export->arena, "%d-%s", step, export->files[i].name), table->out);
        out_str(table->out, ",,,,,\n");
    }
}

/* False, and nothing is written, for a talker that --node leaves out. */
static bool begin_flow_row(const StepTable *table, int step, const char *action, const Plan *plan,
                           const PlanFlow *flow, Nanos time) {
    const Problem *problem = table->change->problem;
    const char *talker =
        flow->hop_count ? plan_link_names(problem, plan, flow->hops[0].link).from : "";
    NodeId only = table->last->options.node;
    if (only != NONE && strcmp(talker, problem->nodes[only].name) != 0) {
        return false;
    }
    begin_row(table, step, action, talker, time);
    out_char(table->out, ',');
    cell_write(flow->name, table->out);
    return true;
}

static void write_send(const StepTable *table, int step, const char *action, uint32_t index,
                       Nanos time) {
    const PlanChange *change = table->change;
    const PlanFlow *flow = plan_held_flow(change->plan, index);
    bool is_scheduled = index < change->plan->flow_count;
    if (!begin_flow_row(table, step, action, change->plan, flow, time)) {
        return;
    }
    out_char(table->out, ',');
    if (is_scheduled) {
        out_int(table->out, plan_phase(flow));
    }
    bool is_spare = step == 2 && change->flows[index].has_spare_vlan;
    PlanFlow sent = is_spare ? change_in_spare_vlan(change, flow, table->last->arena) : *flow;
    out_printf(table->out, ",%u,%s,%u", sent.priority, show_mac(sent.mac, ':').text, sent.vlan);
    for (uint32_t copy = 1; sent.vlans && copy < identity_copies(&sent); copy++) {
        out_printf(table->out, " %u", sent.vlans[copy]);
    }
    out_char(table->out, '\n');
}

static bool moves(const PlanChange *change, uint32_t flow) {
    return !change_may_postpone(change, flow);
}

/* Marks the flows of the spec that send on without a break. */
static bool *find_unbroken(const PlanChange *change) {
    const Plan *plan = change->plan;
    bool *was_unscheduled = MEM_ARRAY(bool, change->problem->flow_count);
    bool *goes_on = MEM_ARRAY(bool, change->problem->flow_count);
    for (uint32_t i = 0; i < change->old->unscheduled_count; i++) {
        if (change->old->unscheduled[i].flow != NONE) {
            was_unscheduled[change->old->unscheduled[i].flow] = true;
        }
    }
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        FlowId flow = plan_held_flow(plan, i)->flow;
        goes_on[flow] = i < plan->flow_count ? moves(change, i) : was_unscheduled[flow];
    }
    free(was_unscheduled);
    return goes_on;
}

static void write_activation(const StepTable *table, const bool *goes_on) {
    const PlanChange *change = table->change;
    for (uint32_t i = 0; i < plan_held_count(change->old); i++) {
        const PlanFlow *flow = plan_held_flow(change->old, i);
        if ((flow->flow == NONE || !goes_on[flow->flow]) &&
            begin_flow_row(table, 2, "stop", change->old, flow, change->activation)) {
            out_str(table->out, ",,,,\n");
        }
    }
    for (uint32_t i = 0; i < change->plan->flow_count; i++) {
        const PlanFlow *flow = &change->plan->flows[i];
        FlowChange own = change->flows[i];
        if (!own.is_postponed && !(own.is_kept && change_keeps_identity(own.old, flow))) {
            write_send(table, 2, moves(change, i) ? "change" : "start", i,
                       capped_add(change->activation, flow->start_delay));
        }
    }
}

static void write_last_step(const StepTable *table, const bool *goes_on) {
    const PlanChange *change = table->change;
    const Plan *plan = change->plan;
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        const PlanFlow *flow = plan_held_flow(plan, i);
        Nanos time = max64(change->end_time, capped_add(change->activation, flow->start_delay));
        if (i < plan->flow_count ? change->flows[i].is_postponed : !goes_on[flow->flow]) {
            write_send(table, 4, "start", i, time);
        } else if (i < plan->flow_count && change->flows[i].has_spare_vlan) {
            write_send(table, 4, "change", i, time);
        }
    }
}

void change_write_table(const PlanChange *change, const Export *first, const Export *last,
                        Out *out) {
    Out rows = out_to_memory();
    StepTable table = {change, last, &rows};
    bool *goes_on = find_unbroken(change);
    write_loads(&table, first, 1, change->start_time);
    write_activation(&table, goes_on);
    write_loads(&table, last, 3, change->drained_time);
    write_last_step(&table, goes_on);
    free(goes_on);
    out_str(out, cell_is_ascii(out_text(&rows)) ? "" : CELL_BYTE_ORDER_MARK);
    out_str(out, "step,time_ns,action,node,file,flow,phase_ns,priority,mac,vlan\n");
    out_str(out, out_text(&rows));
    out_discard(&rows);
}
