/* tsnkit.c: the four files that the simulator of tsnkit reads. */
#include "base/text.h"
#include "export/codes.h"
#include "export/format.h"

#include <ctype.h>

enum { SIMULATOR_STEP = 100 }; /* ns */

enum { PART_GCL, PART_OFFSET, PART_ROUTE, PART_QUEUE };
static const char *const parts[] = {"GCL.csv", "OFFSET.csv", "ROUTE.csv", "QUEUE.csv", NULL};

static bool is_numbered(const char *name, char letter) {
    return name[0] == letter && isdigit((unsigned char)name[1]) && (name[1] != '0' || !name[2]) &&
           !name[1 + strspn(name + 1, "0123456789")];
}

/* Turns names into tsnkit's numbers: those that an import gave them, else their positions. */
static void number(const char **names, uint32_t count, char letter, Arena *arena) {
    bool imported = true;
    for (uint32_t i = 0; i < count; i++) {
        imported &= is_numbered(names[i], letter);
    }
    for (uint32_t i = 0; i < count; i++) {
        names[i] = imported ? names[i] + 1 : arena_printf(arena, "%u", i);
    }
}

static void number_all(Export *export) {
    const Problem *problem = export->problem;
    export->node_names = ARENA_ARRAY(export->arena, const char *, problem->node_count);
    export->flow_names = ARENA_ARRAY(export->arena, const char *, problem->flow_count);
    for (NodeId node = 0; node < problem->node_count; node++) {
        export->node_names[node] = problem->nodes[node].name;
    }
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        export->flow_names[flow] = problem->flows[flow].name;
    }
    number(export->node_names, problem->node_count, 'n', export->arena);
    number(export->flow_names, problem->flow_count, 's', export->arena);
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
        const char *wrapped = export_wrapped_flow(export, port);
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

static void warn_of_differences(const Export *export, Diag *diag) {
    for (uint32_t i = 0; i < export->plan->flow_count; i++) {
        const PlanFlow *planned = &export->plan->flows[i];
        const Flow *flow = &export->problem->flows[planned->flow];
        bool on_steps = planned->cycle % SIMULATOR_STEP == 0;
        for (uint32_t hop = 0; hop < planned->hop_count; hop++) {
            on_steps &= planned->hops[hop].start % SIMULATOR_STEP == 0;
        }
        if (!on_steps || flow->frames > 1) {
            diag_warning(diag, W_TSNKIT_DIFFERS, flow->span,
                         "tsnkit will not send flow `%s` as planned: %s", flow->name,
                         on_steps ? "it sends one frame a cycle" : "it steps by 100ns");
            diag_help(diag, "plan with `network { tick = 100ns; }` and one frame for each flow");
            return;
        }
    }
}

static void prepare(Export *export, Diag *diag) {
    number_all(export);
    check_ports(export, diag);
    warn_of_differences(export, diag);
}

static void write_link(const Export *export, LinkId link, Out *out) {
    const Link *wire = &export->problem->links[link];
    out_printf(out, "\"(%s, %s)\"", export->node_names[wire->from], export->node_names[wire->to]);
}

static void write_windows(const Export *export, Out *out) {
    Nanos cycle = common_cycle(export);
    out_str(out, "link,queue,start,end,cycle\n");
    for (uint32_t i = 0; i < export->ports.count; i++) {
        LinkId port = export->ports.ids[i];
        const Port *load = &export->gates.ports[port];
        Arena scratch = {0};
        const GateWindow *windows = gates_windows(&export->gates, port, &scratch);
        for (Nanos origin = 0; origin < cycle; origin += load->cycle) {
            for (int64_t k = 0; k < load->window_count; k++) {
                Nanos start = origin + windows[k].start;
                write_link(export, port, out);
                out_printf(out, ",0,%" PRId64 ",%" PRId64 ",%" PRId64 "\n", start,
                           start + windows[k].length, cycle);
            }
        }
        arena_free(&scratch);
    }
}

static void write_flow(const Export *export, const PlanFlow *flow, size_t part, Out *out) {
    const char *stream = export->flow_names[flow->flow];
    if (part == PART_OFFSET) {
        out_printf(out, "%s,0,%" PRId64 "\n", stream, flow->hops[0].start);
        return;
    }
    for (uint32_t hop = 0; hop < flow->hop_count; hop++) {
        out_printf(out, "%s,%s", stream, part == PART_QUEUE ? "0," : "");
        write_link(export, flow->hops[hop].link, out);
        out_str(out, part == PART_QUEUE ? ",0\n" : "\n");
    }
}

static void write_part(const Export *export, size_t part, Out *out) {
    if (part == PART_GCL) {
        write_windows(export, out);
        return;
    }
    out_str(out, part == PART_OFFSET  ? "stream,frame,offset\n"
                 : part == PART_ROUTE ? "stream,link\n"
                                      : "stream,frame,link,queue\n");
    for (uint32_t i = 0; i < export->plan->flow_count; i++) {
        write_flow(export, &export->plan->flows[i], part, out);
    }
}

const Format tsnkit_format = {
    .name = "tsnkit",
    .parts = parts,
    .prepare = prepare,
    .write = write_part,
};
