/* table.c: a valid plan, for people. Long lists are cut; the plan file has everything. */
#include "plan/plan.h"

#include "base/table.h"
#include "base/text.h"
#include "net/ties/ties.h"
#include "plan/route_text.h"
#include "plan/ties.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    MOST_ROWS = 40,
    MOST_REJECTIONS = 20,
};

static bool is_changed(const PlanFlow *flow) {
    return flow->is_new || flow->is_moved;
}

const char *plan_change_text(const PlanFlow *flow, Arena *arena) {
    const char *wait = flow->start_delay
                           ? arena_printf(arena, ", waits %s", show_time(flow->start_delay).text)
                           : "";
    if (flow->is_moved) {
        return arena_printf(arena, "moved %s%s, %" PRId64 " frame%s affected%s",
                            flow->shift > 0 ? "+" : "", show_time(flow->shift).text,
                            flow->frames_affected, plural((size_t)flow->frames_affected), wait);
    }
    return flow->is_new ? arena_printf(arena, "new%s", wait) : NULL;
}

typedef enum {
    FLOW,
    PRIORITY,
    CYCLE,
    PHASE,
    LATENCY,
    JITTER,
    DEADLINE,
    CHANGE,
    ROUTE,
    COLUMNS
} Column;

typedef struct {
    Table table;
    PlanTrees trees;
    bool has[COLUMNS];
    char alignment[COLUMNS + 1];
} FlowTable;

static void add_row(FlowTable *flows, const char *const cells[COLUMNS]) {
    for (Column column = FLOW; column < COLUMNS; column++) {
        if (flows->has[column]) {
            table_cell(&flows->table, cells[column] ? cells[column] : "");
        }
    }
}

static void add_heads(FlowTable *flows, const char *first) {
    size_t count = 0;
    for (Column column = FLOW; column < COLUMNS; column++) {
        if (flows->has[column]) {
            flows->alignment[count++] = column == FLOW || column >= CHANGE ? 'l' : 'r';
        }
    }
    flows->table.alignment = flows->alignment;
    add_row(flows, (const char *[]){first, "priority", "cycle", "phase", "latency", "jitter",
                                    "deadline", "change", "route"});
}

static const char *time_cell(FlowTable *flows, Nanos time) {
    return time == UNLIMITED ? "-" : arena_printf(&flows->table.arena, "%s", show_time(time).text);
}

static Nanos send_time(const PlanFlow *flow, uint32_t copy) {
    const PlanHop *hop = flow->hops;
    while (hop->copy != copy) {
        hop++;
    }
    return hop->start;
}

/* A row for each copy. */
static void add_flow(FlowTable *flows, const PlanFlow *planned) {
    const Flow *flow = &flows->trees.problem->flows[planned->flow];
    Arena *arena = &flows->table.arena;
    const char *cells[COLUMNS] = {
        [FLOW] = planned->name,
        [PRIORITY] = arena_printf(arena, "%d", planned->priority),
        [CYCLE] = arena_printf(arena, "%s", show_cycle(flow_exact_cycle(flow)).text),
        [LATENCY] = time_cell(flows, planned->latency),
        [JITTER] = time_cell(flows, planned->jitter),
        [DEADLINE] = time_cell(flows, flow->deadline),
        [CHANGE] = is_changed(planned) ? plan_change_text(planned, arena) : "kept",
    };
    for (uint32_t copy = 0; copy < flow->redundancy; copy++) {
        if (copy > 0) {
            memset((void *)cells, 0, sizeof cells);
            cells[FLOW] = arena_printf(arena, "  copy %u", copy);
        }
        cells[PHASE] = time_cell(flows, planned->period && copy == 0 ? plan_phase(planned)
                                                                     : send_time(planned, copy));
        cells[ROUTE] = plan_route_text(&flows->trees, planned, copy, arena);
        add_row(flows, cells);
    }
}

static void end_table(FlowTable *flows, uint32_t shown, uint32_t count, Out *out) {
    table_write(&flows->table, out);
    plan_trees_free(&flows->trees);
    if (shown < count) {
        out_printf(out, "(%u of %u flows shown; -o FILE or --json gives them all)\n", shown, count);
    }
    out_char(out, '\n');
}

/* In the spec's order. If not all fit, those that an update changed take the rows first. */
static void write_flows(const Problem *problem, const Plan *plan, uint32_t changed, Out *out) {
    FlowTable flows = {.trees = plan_trees_new(problem, plan)};
    memset(flows.has, true, sizeof flows.has);
    flows.has[PRIORITY] = flows.has[JITTER] = plan->version > 1;
    flows.has[CHANGE] = changed > 0 || plan->activation_period != 0;
    add_heads(&flows, "flow");
    uint32_t shown = 0;
    uint32_t spare = changed < MOST_ROWS ? MOST_ROWS - changed : 0;
    for (uint32_t i = 0; i < plan->flow_count && shown < MOST_ROWS; i++) {
        const PlanFlow *flow = &plan->flows[i];
        if (is_changed(flow) || spare > 0) {
            spare -= !is_changed(flow);
            add_flow(&flows, flow);
            shown++;
        }
    }
    end_table(&flows, shown, plan->flow_count, out);
}

static void write_unscheduled(const Problem *problem, const Plan *plan, Out *out) {
    FlowTable flows = {
        .trees = plan_trees_new(problem, plan),
        .has = {[FLOW] = true, [PRIORITY] = true, [DEADLINE] = true, [ROUTE] = true}};
    flows.has[LATENCY] = flows.has[JITTER] = !plan->source;
    add_heads(&flows, "unscheduled");
    uint32_t shown = 0;
    for (; shown < plan->unscheduled_count && shown < MOST_ROWS; shown++) {
        add_flow(&flows, &plan->unscheduled[shown]);
    }
    end_table(&flows, shown, plan->unscheduled_count, out);
}

static void write_rejected(const Plan *plan, Out *out) {
    Table table = {.alignment = "ll"};
    table_cell(&table, "rejected");
    table_cell(&table, "reason");
    for (uint32_t i = 0; i < plan->rejected_count && i < MOST_REJECTIONS; i++) {
        table_cell(&table, plan->rejected[i].name);
        table_cell(&table, plan->rejected[i].reason);
    }
    table_write(&table, out);
    if (plan->rejected_count > MOST_REJECTIONS) {
        out_printf(out, "(%d of %u rejected flows shown; -o FILE or --json gives them all)\n",
                   MOST_REJECTIONS, plan->rejected_count);
    }
    out_char(out, '\n');
}

const char *plan_verdict(const Problem *problem, const Plan *plan, Arena *arena) {
    static const char *const remarks[] = {[PLAN_COMPLETE] = "",
                                          [PLAN_OPTIMAL] = "",
                                          [PLAN_PARTIAL] = "; a plan for all may still exist",
                                          [PLAN_INFEASIBLE] =
                                              "; it is proved that no plan holds them all"};
    return arena_printf(arena, "%s: %u of %u flow%s%s planned%s", plan_status_name(plan->status),
                        plan_held_count(plan), problem->flow_count, plural(problem->flow_count),
                        plan_ties_count(problem, plan, arena), remarks[plan->status]);
}

const char *plan_utility_line(const Problem *problem, const Plan *plan, Arena *arena) {
    if (!plan_shows_utility(plan)) {
        return NULL;
    }
    int64_t value = plan_utility(problem, plan);
    const char *remark = "no upper bound is known";
    if (plan->utility_bound > value) {
        remark = arena_printf(arena, "upper bound %s",
                              show_decimal(plan->utility_bound, problem->utility_scale).text);
    } else if (plan->utility_bound > 0) {
        remark = "proved the most";
    }
    return arena_printf(arena, "utility = %s (%s)",
                        show_decimal(value, problem->utility_scale).text, remark);
}

static Shown show_objective(const Problem *problem, int64_t value) {
    int64_t scale = objective_scale(problem);
    value += objective_offset(problem);
    bool is_time = problem->objective == OBJECTIVE_LINEAR
                       ? problem->ties->objective.is_time
                       : problem->objective != OBJECTIVE_PEAK_METRIC;
    if (is_time && value % scale == 0) {
        return show_time(value / scale);
    }
    Shown shown = show_decimal(value, scale);
    size_t length = strlen(shown.text);
    snprintf(shown.text + length, sizeof shown.text - length, "%s", is_time ? "ns" : "");
    return shown;
}

const char *plan_objective_line(const Problem *problem, const Plan *plan, Arena *arena) {
    if (plan->objective == OBJECTIVE_NONE || plan->objective != problem->objective) {
        return NULL;
    }
    int64_t value = plan->objective_value;
    const char *remark = "no lower bound is known";
    if (!plan_claims_all(plan)) {
        remark = "for the planned flows only";
    } else if (plan->status == PLAN_OPTIMAL || value == plan->lower_bound) {
        remark = "proved optimal";
    } else if (objective_offset(problem) != 0) { /* a share of the value would mean little */
        remark =
            arena_printf(arena, "lower bound %s", show_objective(problem, plan->lower_bound).text);
    } else if (plan->lower_bound > 0) {
        remark = arena_printf(arena, "lower bound %s, gap %s",
                              show_objective(problem, plan->lower_bound).text,
                              show_percent(value - plan->lower_bound, value).text);
    }
    return arena_printf(arena, "%s = %s (%s)",
                        plan->objective == OBJECTIVE_LINEAR ? "objective"
                                                            : objective_name(plan->objective),
                        show_objective(problem, value).text, remark);
}

void plan_write_table(const Problem *problem, const Plan *plan, Out *out) {
    uint32_t added = 0;
    uint32_t moved = 0;
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        moved += plan->flows[i].is_moved;
        added += plan->flows[i].is_new && !plan->flows[i].is_moved;
    }
    if (plan->flow_count > 0) {
        write_flows(problem, plan, added + moved, out);
    }
    if (plan->unscheduled_count > 0) {
        write_unscheduled(problem, plan, out);
    }
    plan_write_ties_table(problem, plan, out);
    if (plan->rejected_count > 0) {
        write_rejected(plan, out);
    }
    if (plan->activation_period) {
        out_printf(out, "update: %u kept, %u moved, %u new; activate at a multiple of %s\n",
                   plan->flow_count - moved - added, moved, added,
                   show_time(plan->activation_period).text);
    }
    Arena arena = {0};
    const char *objective = plan_objective_line(problem, plan, &arena);
    if (objective && plan->flow_count + plan->ties.task_count > 0) {
        out_printf(out, "%s\n", objective);
    }
    const char *utility = plan_utility_line(problem, plan, &arena);
    if (utility) {
        out_printf(out, "%s\n", utility);
    }
    out_printf(out, "%s\n", plan_verdict(problem, plan, &arena));
    arena_free(&arena);
}
