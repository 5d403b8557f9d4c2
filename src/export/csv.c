/* csv.c: the talkers' send times, every window and every task, as one table for spreadsheets and
 * scripts. */
#include "export/cell.h"
#include "export/formats.h"
#include "net/ties/ties.h"
#include "plan/identity.h"

static void write_number(int64_t value, Out *out) {
    out_char(out, ',');
    out_int(out, value);
}

/* What the rows of one port share. */
typedef struct {
    const Export *export;
    const Plan *plan;
    LinkId port;
    Out cells; /* from `from` to `interface` */
    Out *out;
} Rows;

static void turn_to_port(Rows *rows, LinkId port) {
    const Problem *problem = rows->export->problem;
    const Link *link = &problem->links[port];
    rows->port = port;
    rows->cells.used = 0;
    cell_write(problem->nodes[link->from].name, &rows->cells);
    cell_write(problem->nodes[link->to].name, &rows->cells);
    cell_write(link->name, &rows->cells);
    cell_write(link->interface, &rows->cells);
}

static void begin_row(const Rows *rows, const char *kind, const PlanFlow *flow) {
    out_str(rows->out, kind);
    cell_write(flow->name, rows->out);
    out_bytes(rows->out, rows->cells.data, rows->cells.used);
}

static void write_times(const Rows *rows, const PlanFlow *flow, GateWindow window, Nanos cycle) {
    write_number(window.start, rows->out);
    write_number(window.length, rows->out);
    write_number(cycle, rows->out);
    write_number(flow_train(&rows->export->problem->flows[flow->flow]), rows->out);
}

static void end_row(const Rows *rows, const PlanFlow *flow, const PlanHop *hop) {
    Out *out = rows->out;
    if (rows->plan->version > 1) {
        write_number(flow->priority, out);
        write_number(hop->copy, out);
        write_number(hop->waits, out);
        cell_write(show_mac(flow->mac, ':').text, out);
        write_number(identity_vlan(flow, hop->copy), out);
    }
    out_char(out, '\n');
}

static void write_sends(const Rows *rows) {
    const Problem *problem = rows->export->problem;
    const Port *load = &rows->export->gates.ports[rows->port];
    for (const PortUse *use = load->uses; use < load->uses + load->use_count; use++) {
        const PlanFlow *planned = &rows->plan->flows[use->flow];
        const Flow *flow = &problem->flows[planned->flow];
        if (flow->source == problem->links[rows->port].from) {
            const PlanHop *hop = &planned->hops[use->hop];
            Flow room;
            bool is_rest =
                flow_part_is_rest(flow, use->hop / planned->hop_count % flow_parts(flow));
            Nanos length = timing_length(problem, flow_as_rest(flow, is_rest, &room), rows->port);
            GateWindow frames = {hop->start, length, *use};
            begin_row(rows, "send", planned);
            write_times(rows, planned, frames, plan_period(planned));
            write_number(planned->start_delay, rows->out);
            end_row(rows, planned, hop);
        }
    }
}

static void write_windows(const Rows *rows) {
    const Gates *gates = &rows->export->gates;
    const Port *load = &gates->ports[rows->port];
    Arena scratch = {0};
    const GateWindow *windows = gates_windows(gates, rows->port, &scratch);
    for (int64_t i = 0; i < load->window_count; i++) {
        const PlanFlow *flow = &rows->plan->flows[windows[i].use.flow];
        begin_row(rows, "window", flow);
        write_times(rows, flow, windows[i], load->cycle);
        out_char(rows->out, ',');
        end_row(rows, flow, &flow->hops[windows[i].use.hop]);
    }
    arena_free(&scratch);
}

static void write_unscheduled(const Rows *rows) {
    const Port *load = &rows->export->gates.ports[rows->port];
    for (uint32_t i = 0; i < load->unscheduled_count; i++) {
        const PlanFlow *flow = &rows->plan->unscheduled[load->unscheduled_uses[i].flow];
        begin_row(rows, "unscheduled", flow);
        out_str(rows->out, ",,,,,");
        end_row(rows, flow, &flow->hops[load->unscheduled_uses[i].hop]);
    }
}

/* NULL unless that task of the plan runs on the node. NONE stands for every node. */
static const Task *task_on(const Export *export, uint32_t index, NodeId node) {
    const Task *task = &export->problem->ties->tasks[export->plan->ties.tasks[index].task];
    return node == NONE || task->node == node ? task : NULL;
}

/* A cycle that is no whole number of nanoseconds stands as several runs in a time that is. */
static void write_tasks(const Export *export, NodeId node, Out *out) {
    for (uint32_t i = 0; i < export->plan->ties.task_count; i++) {
        const Task *task = task_on(export, i, node);
        if (task) {
            out_str(out, "task");
            cell_write(task->name, out);
            cell_write(export->problem->nodes[task->node].name, out);
            out_str(out, ",,,");
            write_number(export->plan->ties.tasks[i].start, out);
            write_number(task->duration, out);
            write_number(task->cycle.span, out);
            write_number(task->cycle.count, out);
            out_str(out, ",,,,,,\n");
        }
    }
}

static bool names_are_ascii(const Export *export, LinkId port) {
    const Link *link = &export->problem->links[port];
    const Port *load = &export->gates.ports[port];
    bool ascii = cell_is_ascii(link->name) && cell_is_ascii(link->interface) &&
                 cell_is_ascii(export->problem->nodes[link->from].name) &&
                 cell_is_ascii(export->problem->nodes[link->to].name);
    for (uint32_t i = 0; i < load->use_count; i++) {
        ascii &= cell_is_ascii(export->plan->flows[load->uses[i].flow].name);
    }
    for (uint32_t i = 0; i < load->unscheduled_count; i++) {
        ascii &= cell_is_ascii(export->plan->unscheduled[load->unscheduled_uses[i].flow].name);
    }
    return ascii;
}

static void write_table(const Export *export, size_t file, Out *out) {
    Ports ports = export->files[file].ports;
    bool ascii = true;
    for (uint32_t i = 0; i < ports.count; i++) {
        ascii &= names_are_ascii(export, ports.ids[i]);
    }
    for (uint32_t i = 0; i < export->plan->ties.task_count; i++) {
        const PlanTask *task = &export->plan->ties.tasks[i];
        ascii &= cell_is_ascii(task->name) && cell_is_ascii(task->node);
    }
    out_str(out, ascii ? "" : CELL_BYTE_ORDER_MARK);
    out_str(out, "kind,flow,from,to,link,interface,start_ns,length_ns,cycle_ns,frames,"
                 "start_delay_ns");
    out_str(out, export->plan->version > 1 ? ",priority,copy,waits,mac,vlan\n" : "\n");
    void (*const kinds[])(const Rows *) = {write_sends, write_windows, write_unscheduled};
    Rows rows = {export, export->plan, NONE, out_to_memory(), out};
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        for (uint32_t i = 0; i < ports.count; i++) {
            turn_to_port(&rows, ports.ids[i]);
            kinds[kind](&rows);
        }
    }
    out_discard(&rows.cells);
    write_tasks(export, export->files[file].node, out);
}

static bool takes_idle_port(const Export *export, LinkId port) {
    bool is_by_node = export->options.by_node || export->options.node != NONE;
    for (uint32_t i = 0; is_by_node && i < export->plan->ties.task_count; i++) {
        if (task_on(export, i, export->problem->links[port].from)) {
            return true;
        }
    }
    return export->gates.ports[port].unscheduled_count > 0;
}

const Format csv_format = {
    .name = "csv", .ending = "csv", .takes_idle_port = takes_idle_port, .write = write_table};
