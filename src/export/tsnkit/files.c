/* files.c: the five files that the simulator of tsnkit reads. Each copy of a flow is a stream. */
#include "base/text.h"
#include "export/codes.h"
#include "export/formats.h"
#include "export/tsnkit/limits.h"

#include <ctype.h>

enum { MOST_DIGITS = 18 };

enum { PART_GCL, PART_OFFSET, PART_ROUTE, PART_QUEUE, PART_TASK };
static const char *const parts[] = {"GCL.csv",   "OFFSET.csv", "ROUTE.csv",
                                    "QUEUE.csv", "TASK.csv",   NULL};
static const char *const headers[] = {"link,queue,start,end,cycle", "stream,frame,offset",
                                      "stream,link", "stream,frame,link,queue",
                                      "stream,src,dst,size,period,deadline,jitter"};

static bool is_numbered(const char *name, char letter) {
    return name[0] == letter && isdigit((unsigned char)name[1]) && (name[1] != '0' || !name[2]) &&
           !name[1 + strspn(name + 1, "0123456789")] && strlen(name) <= MOST_DIGITS + 1;
}

/* Nodes keep the numbers that an import gave them, or else have their positions. */
static void number_nodes(Export *export) {
    const Problem *problem = export->problem;
    bool imported = true;
    for (NodeId node = 0; node < problem->node_count; node++) {
        imported &= is_numbered(problem->nodes[node].name, 'n');
    }
    export->node_names = ARENA_ARRAY(export->arena, const char *, problem->node_count);
    for (NodeId node = 0; node < problem->node_count; node++) {
        export->node_names[node] =
            imported ? problem->nodes[node].name + 1 : arena_printf(export->arena, "%u", node);
    }
}

static int by_number(const void *a, const void *b) {
    return COMPARE(((const NumberedStream *)a)->number, ((const NumberedStream *)b)->number);
}

/* The simulator takes a stream's row for its number, so only an import's numbers may have a gap.
 * Further copies come after all flows. */
static void number_streams(Export *export, Diag *diag) {
    const Plan *plan = export->plan;
    bool imported = true;
    for (FlowId flow = 0; flow < export->problem->flow_count; flow++) {
        imported &= is_numbered(export->problem->flows[flow].name, 's');
    }
    VEC(NumberedStream) streams = {0};
    VEC_RESERVE(&streams, plan->flow_count);
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        const PlanFlow *flow = &plan->flows[i];
        VEC_PUSH(&streams, (NumberedStream){
                               imported ? strtoll(flow->name + 1, NULL, 10) : flow->flow, flow, 0});
    }
    VEC_SORT(&streams, by_number);
    int64_t next = 0;
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        streams.items[i].number = imported ? streams.items[i].number : i;
        next = streams.items[i].number + 1;
    }
    if (next > plan->flow_count) {
        diag_warning(diag, W_TSNKIT_DIFFERS, NO_SPAN,
                     "tsnkit's simulator needs streams that are numbered from 0 without a gap");
        diag_help(diag, "rename a flow, and the export numbers them all anew");
    }
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        const PlanFlow *flow = streams.items[i].flow;
        for (uint32_t copy = 1; copy < export->problem->flows[flow->flow].redundancy; copy++) {
            VEC_PUSH(&streams, (NumberedStream){next++, flow, copy});
        }
    }
    export->streams = ARENA_COPY(export->arena, streams.items, streams.count);
    export->stream_count = streams.count;
    VEC_FREE(&streams);
}

static const PlanHop *hop_of(const Export *export, PortUse use) {
    return &export->plan->flows[use.flow].hops[use.hop];
}

static const char *wrapped_flow(const Export *export, const Port *load) {
    for (uint32_t i = 0; i < load->use_count; i++) {
        const PlanFlow *flow = &export->plan->flows[load->uses[i].flow];
        const PlanHop *hop = hop_of(export, load->uses[i]);
        if (hop->start % plan_period(flow) + hop->length > plan_period(flow)) {
            return flow->name;
        }
    }
    return NULL;
}

/* The simulator runs all ports over one cycle. */
static Nanos common_cycle(const Export *export) {
    Nanos cycle = 1;
    for (uint32_t i = 0; i < export->ports.count; i++) {
        cycle = capped_lcm(cycle, export->gates.ports[export->ports.ids[i]].cycle);
    }
    return cycle;
}

static void check_ports(const Export *export, Diag *diag) {
    const Link *links = export->problem->links;
    /* For each node: one more than the last port that leads to it. */
    LinkId *into = MEM_ARRAY(LinkId, export->problem->node_count);
    Nanos cycle = common_cycle(export);
    int64_t windows = cycle == UNLIMITED ? UNLIMITED : 0;
    for (uint32_t i = 0; i < export->ports.count; i++) {
        LinkId port = export->ports.ids[i];
        const Port *load = &export->gates.ports[port];
        windows = capped_add(windows, capped_mul(load->window_count, cycle / load->cycle));
        LinkId other = into[links[port].to];
        into[links[port].to] = port + 1;
        if (other && links[other - 1].from == links[port].from) {
            diag_error(diag, E_TSNKIT_CANNOT_RUN, links[port].span,
                       "tsnkit cannot tell the parallel links `%s` and `%s` apart",
                       export_label(export, other - 1), export_label(export, port));
            diag_help(diag, "plan with only one of them");
        }
        const char *wrapped = wrapped_flow(export, load);
        if (wrapped) {
            diag_error(diag, E_TSNKIT_CANNOT_RUN, links[port].span,
                       "tsnkit cannot send flow `%s` across the end of the cycle on `%s`", wrapped,
                       export_label(export, port));
            diag_help(diag, "plan with `network { wrap = false; }`");
        }
    }
    free(into);
    export_check_size(windows, diag);
}

static void prepare(Export *export, Diag *diag) {
    size_t errors = diag->error_count;
    check_ports(export, diag);
    if (diag->error_count == errors) {
        number_nodes(export);
        number_streams(export, diag);
        tsnkit_warn(export, diag);
    }
}

static void write_link(const Export *export, LinkId link, Out *out) {
    const Link *wire = &export->problem->links[link];
    out_str(out, "\"(");
    out_str(out, export->node_names[wire->from]);
    out_str(out, ", ");
    out_str(out, export->node_names[wire->to]);
    out_str(out, ")\"");
}

static void write_cell(int64_t value, Out *out) {
    out_char(out, ',');
    out_int(out, value);
}

/* The scheduled priorities, numbered from 0. */
static uint32_t queue_of(const Export *export, const PlanFlow *flow) {
    return priority_count(export->problem->scheduled_priorities &
                          (PrioritySet)((1U << flow->priority) - 1));
}

/* The simulator's clocks agree, so a window is the hop's own, without the clock error around it. */
static void write_window(const Export *export, GateWindow window, Nanos cycle, Out *out) {
    const PlanHop *hop = hop_of(export, window.use);
    Nanos start = (window.start + (window.length - hop->length) / 2) % cycle;
    write_link(export, hop->link, out);
    write_cell(queue_of(export, &export->plan->flows[window.use.flow]), out);
    write_cell(start, out);
    write_cell(start + hop->length, out);
    write_cell(cycle, out);
    out_char(out, '\n');
}

static void write_windows(const Export *export, Out *out) {
    Nanos cycle = common_cycle(export);
    for (uint32_t i = 0; i < export->ports.count; i++) {
        const Port *load = &export->gates.ports[export->ports.ids[i]];
        Arena scratch = {0};
        const GateWindow *windows = gates_windows(&export->gates, export->ports.ids[i], &scratch);
        for (Nanos origin = 0; origin < cycle; origin += load->cycle) {
            for (int64_t k = 0; k < load->window_count; k++) {
                GateWindow window = windows[k];
                window.start += origin;
                write_window(export, window, cycle, out);
            }
        }
        arena_free(&scratch);
    }
}

/* A byte takes 8ns there. The deadline and the jitter limit default to the cycle. */
static void write_task(const Export *export, size_t stream, Out *out) {
    const Flow *flow = &export->problem->flows[export->streams[stream].flow->flow];
    const char *quote = flow->listeners.count > 1 ? "\"" : "";
    out_printf(out, "%" PRId64 ",%s,%s[", export->streams[stream].number,
               export->node_names[flow->source], quote);
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        out_printf(out, "%s%s", i ? ", " : "", export->node_names[flow->listeners.ids[i]]);
    }
    out_printf(out, "]%s", quote);
    write_cell(max64(1, (flow->duration ? flow->duration : flow->size_bits) / 8), out);
    write_cell(flow->cycle, out);
    write_cell(flow->deadline == UNLIMITED ? flow->cycle : flow->deadline, out);
    write_cell(flow->jitter == UNLIMITED ? flow->cycle : flow->jitter, out);
    out_char(out, '\n');
}

static void write_hops(const Export *export, size_t stream, size_t part, Out *out) {
    const PlanFlow *flow = export->streams[stream].flow;
    for (const PlanHop *hop = flow->hops; hop < flow->hops + flow->hop_count; hop++) {
        if (hop->copy != export->streams[stream].copy) {
            continue;
        }
        out_int(out, export->streams[stream].number);
        out_str(out, part == PART_ROUTE ? "," : ",0,");
        if (part == PART_OFFSET) {
            out_printf(out, "%" PRId64 "\n", hop->start);
            return;
        }
        write_link(export, hop->link, out);
        if (part == PART_QUEUE) {
            write_cell(queue_of(export, flow), out);
        }
        out_char(out, '\n');
    }
}

static void write_part(const Export *export, size_t part, Out *out) {
    out_printf(out, "%s\n", headers[part]);
    if (part == PART_GCL) {
        write_windows(export, out);
        return;
    }
    for (size_t stream = 0; stream < export->stream_count; stream++) {
        if (part == PART_TASK) {
            write_task(export, stream, out);
        } else {
            write_hops(export, stream, part, out);
        }
    }
}

const Format tsnkit_format = {
    .name = "tsnkit",
    .has_talkers = true,
    .parts = parts,
    .prepare = prepare,
    .write = write_part,
};
