#include "base/table.h"
#include "base/text.h"
#include "calculus/network/findings.h"
#include "calculus/network/reasons.h"

#include <inttypes.h>

enum { MOST_FLOWS_BY_HOP = 40, MOST_COLUMNS = 7 };

/* Cells past the table's columns stay NULL. */
typedef struct {
    const char *cells[MOST_COLUMNS];
} TableLine;

static void add_row(Table *table, TableLine row) {
    for (size_t i = 0; i < MOST_COLUMNS && row.cells[i]; i++) {
        table_cell(table, row.cells[i]);
    }
}

static const char *time_or(const char *otherwise, Nanos time, Arena *arena) {
    return time == UNLIMITED ? otherwise : arena_printf(arena, "%s", show_time(time).text);
}

static const char *bound_text(Nanos time, Arena *arena) {
    return time_or("no bound", time, arena);
}

static const char *verdict_text(const Finding *finding) {
    const FlowBound *bound = finding->bound;
    if (finding->is_left_out) {
        return "LEFT OUT";
    }
    if (bound->verdict != VERDICT_PROVED) {
        return "NOT PROVED";
    }
    return bound->flow->deadline == UNLIMITED && bound->flow->jitter == UNLIMITED ? "-" : "proved";
}

static void write_flows(const Findings *findings, Out *out) {
    Table table = {.alignment = "lrrrrll"};
    Arena *arena = &table.arena;
    add_row(&table, (TableLine){{"unscheduled", "priority", "delay", "jitter", "deadline",
                                 "verdict", "costliest port"}});
    for (const Finding *finding = findings->flows; finding < findings->flows + findings->count;
         finding++) {
        const FlowBound *bound = finding->bound;
        LinkId link = bounds_culprit(finding->bounds, bound)->link;
        add_row(&table,
                (TableLine){{bound->flow->name, arena_printf(arena, "%d", bound->flow->priority),
                             bound_text(bound->delay, arena), bound_text(bound->jitter, arena),
                             time_or("-", bound->flow->deadline, arena), verdict_text(finding),
                             link_label(finding->bounds->network->problem, link, arena)}});
    }
    table_write(&table, out);
}

static const char *total_text(const Finding *finding, const ListenerBound *listener, Arena *arena) {
    const char *method = bounds_are_by_path(finding->bounds, listener)
                             ? ", by the whole path, which pays a burst once"
                             : ", hop by hop";
    return arena_printf(arena, "in all%s; jitter %s", listener->delay == UNLIMITED ? "" : method,
                        bound_text(listener->jitter, arena));
}

static void write_hops(const Finding *finding, Out *out) {
    const Network *network = finding->bounds->network;
    const FlowBound *bound = finding->bound;
    Table table = {.alignment = "lrl"};
    Arena *arena = &table.arena;
    out_printf(out, "\nflow %s%s\n", bound->flow->name,
               finding->is_left_out ? ", if all that the plan leaves out were sent" : "");
    uint32_t count = 0;
    const QueueVisit *visits = finding_visits(finding, &count);
    for (const QueueVisit *visit = visits; visit < visits + count; visit++) {
        const Queue *queue = &network->queues[visit->queue];
        add_row(&table,
                (TableLine){
                    {arena_printf(arena, "  %s", link_label(network->problem, queue->link, arena)),
                     bound_text(queue->bound.delay, arena), finding->causes[visit->queue]}});
    }
    for (uint32_t i = 0; i < bound->flow->listeners.count; i++) {
        const ListenerBound *listener = &bound->listeners[i];
        add_row(&table,
                (TableLine){
                    {arena_printf(arena, "  at %s", network->problem->nodes[listener->node].name),
                     bound_text(listener->delay, arena), total_text(finding, listener, arena)}});
    }
    table_write(&table, out);
}

static bool is_at_fault(const Finding *finding) {
    return finding->is_left_out || finding->bound->verdict != VERDICT_PROVED;
}

/* Those at fault come first. */
static void write_flows_by_hop(const Findings *findings, Out *out) {
    uint32_t shown = 0;
    for (int wanted = 1; wanted >= 0; wanted--) {
        for (uint32_t i = 0; i < findings->count && shown < MOST_FLOWS_BY_HOP; i++) {
            if (is_at_fault(&findings->flows[i]) == wanted) {
                write_hops(&findings->flows[i], out);
                shown++;
            }
        }
    }
    if (shown < findings->count) {
        out_printf(out, "(%u of %u flows shown hop by hop; --json gives them all)\n", shown,
                   findings->count);
    }
}

static const char *backlog_text(const Network *network, const Queue *queue, Arena *arena) {
    int64_t bits = queue_bits(network, queue, queue->bound.backlog);
    return bits == UNLIMITED ? "no bound" : arena_printf(arena, "%" PRId64 "bit", bits);
}

static void write_queues(const Findings *findings, Out *out) {
    const Network *network = findings->bounds->network;
    Table table = {.alignment = "lrrrrl"};
    Arena *arena = &table.arena;
    add_row(&table,
            (TableLine){{"port", "priority", "delay", "backlog", "idle slope", "what costs most"}});
    for (uint32_t id = 0; id < network->queue_count; id++) {
        const Queue *queue = &network->queues[id];
        const char *slope = arena_printf(arena, "%s", show_rate(queue->idle_slope).text);
        add_row(&table, (TableLine){{link_label(network->problem, queue->link, arena),
                                     queue_priority_text(queue, arena),
                                     bound_text(queue->bound.delay, arena),
                                     backlog_text(network, queue, arena),
                                     queue->is_shaped ? slope : "-", findings->causes[id]}});
    }
    out_char(out, '\n');
    table_write(&table, out);
}

void findings_write_table(const Findings *findings, Out *out) {
    write_flows(findings, out);
    write_flows_by_hop(findings, out);
    if (findings->bounds->network->queue_count > 0) {
        write_queues(findings, out);
    }
}
