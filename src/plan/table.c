/* table.c: a valid plan, for people. Long lists are cut; the plan file has everything. */
#include "plan/plan.h"

#include "base/table.h"
#include "base/text.h"

#include <inttypes.h>

enum {
    MOST_ROWS = 40,
    MOST_REJECTIONS = 20,
    ROUTE_END_HOPS = 3, /* of a long route, shown at each end */
};

static bool is_changed(const PlanFlow *flow) {
    return flow->is_new || flow->is_moved;
}

static const char *route_text(const Problem *problem, const PlanFlow *flow, Arena *arena) {
    const char *text = problem->nodes[problem->links[flow->hops[0].link].from].name;
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        if (i == ROUTE_END_HOPS && flow->hop_count > 2 * ROUTE_END_HOPS + 1) {
            uint32_t skipped = flow->hop_count - 2 * ROUTE_END_HOPS;
            text = arena_printf(arena, "%s > (%u more)", text, skipped);
            i += skipped;
        }
        const Link *link = &problem->links[flow->hops[i].link];
        text = arena_printf(arena, "%s %s%s> %s", text, link->name ? "-" : "",
                            link->name ? link->name : "", problem->nodes[link->to].name);
    }
    return text;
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

static void add_row(Table *table, const Problem *problem, const PlanFlow *flow, bool is_update) {
    Nanos deadline = problem->flows[flow->flow].deadline;
    table_cell(table, flow->name);
    table_cell(table, show_time(flow->cycle).text);
    table_cell(table, show_time(flow->hops[0].start).text);
    table_cell(table, show_time(flow->latency).text);
    table_cell(table, deadline == UNLIMITED ? "-" : show_time(deadline).text);
    if (is_update) {
        table_cell(table, is_changed(flow) ? plan_change_text(flow, &table->arena) : "kept");
    }
    table_cell(table, route_text(problem, flow, &table->arena));
}

/* In the spec's order. If not all fit, those that an update changed take the rows first. */
static void write_flows(const Problem *problem, const Plan *plan, uint32_t changed, Out *out) {
    static const char *const heads[] = {"flow",     "cycle",  "phase", "latency",
                                        "deadline", "change", "route"};
    bool is_update = changed > 0 || plan->activation_period != 0;
    Table table = {.alignment = is_update ? "lrrrrll" : "lrrrrl"};
    for (size_t i = 0; i < COUNT_OF(heads); i++) {
        if (is_update || strcmp(heads[i], "change") != 0) {
            table_cell(&table, heads[i]);
        }
    }
    uint32_t shown = 0;
    uint32_t spare = changed < MOST_ROWS ? MOST_ROWS - changed : 0;
    for (uint32_t i = 0; i < plan->flow_count && shown < MOST_ROWS; i++) {
        const PlanFlow *flow = &plan->flows[i];
        if (is_changed(flow) || spare > 0) {
            spare -= !is_changed(flow);
            add_row(&table, problem, flow, is_update);
            shown++;
        }
    }
    table_write(&table, out);
    if (shown < plan->flow_count) {
        out_printf(out, "(%u of %u flows shown; -o FILE or --json gives them all)\n", shown,
                   plan->flow_count);
    }
    out_char(out, '\n');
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
    return arena_printf(arena, "%s: %u of %u flow%s planned%s", plan_status_name(plan->status),
                        plan->flow_count, problem->flow_count, plural(problem->flow_count),
                        plan->status == PLAN_INFEASIBLE
                            ? "; it is proved that no plan holds them all"
                        : plan->status == PLAN_PARTIAL ? "; a plan for all may still exist"
                                                       : "");
}

static Shown show_objective(const Problem *problem, int64_t value) {
    return problem->objective == OBJECTIVE_TOTAL_LATENCY
               ? show_time(value)
               : show_decimal(value, objective_scale(problem));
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
    } else if (plan->lower_bound > 0) {
        remark = arena_printf(arena, "lower bound %s, gap %s",
                              show_objective(problem, plan->lower_bound).text,
                              show_percent(value - plan->lower_bound, value).text);
    }
    return arena_printf(arena, "%s = %s (%s)", objective_name(plan->objective),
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
    if (objective && plan->flow_count > 0) {
        out_printf(out, "%s\n", objective);
    }
    out_printf(out, "%s\n", plan_verdict(problem, plan, &arena));
    arena_free(&arena);
}
