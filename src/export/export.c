/* export.c: the steps that all formats share. */
#include "base/text.h"
#include "export/codes.h"
#include "export/format.h"

static const Format *const formats[] = {&taprio_format, &yang_format, &inet_format, &tsnkit_format,
                                        &csv_format};

bool export_has_gate_lists(ExportFormat format) {
    return formats[format]->has_gate_lists;
}

static Ports chosen_ports(const Export *export) {
    const Problem *problem = export->problem;
    LinkId *ids = ARENA_ARRAY(export->arena, LinkId, problem->link_count);
    uint32_t count = 0;
    for (NodeId node = 0; node < problem->node_count; node++) {
        IdList out = problem->nodes[node].out;
        bool chosen = export->options.node == NONE || export->options.node == node;
        for (uint32_t i = 0; chosen && i < out.count; i++) {
            bool is_left_alone = export_has_gate_lists(export->options.format) &&
                                 problem->links[out.ids[i]].schedule != NONE;
            if (export->gates.ports[out.ids[i]].use_count > 0 && !is_left_alone) {
                ids[count++] = out.ids[i];
            }
        }
    }
    return (Ports){ids, count};
}

Ports export_next_node(const Export *export, Ports *rest) {
    Ports ports = {rest->ids, 1};
    while (ports.count < rest->count &&
           export_owner(export, rest->ids[ports.count]) == export_owner(export, rest->ids[0])) {
        ports.count++;
    }
    *rest = (Ports){rest->ids + ports.count, rest->count - ports.count};
    return ports;
}

const char *export_wrapped_flow(const Export *export, LinkId port) {
    const Port *load = &export->gates.ports[port];
    const GateList *list = export->lists ? export->lists[port] : NULL;
    for (uint32_t i = 0; i < load->use_count; i++) {
        GateDemand demand = gates_demand_of(&export->gates, load->uses[i]);
        Nanos period = list ? gcd64(demand.cycle, list->cycle) : demand.cycle;
        Nanos start = floor_mod(demand.open.start - (list ? list->origin : 0), period);
        if (start + demand.open.end - demand.open.start > period) {
            return export->plan->flows[load->uses[i].flow].name;
        }
    }
    return NULL;
}

bool export_check_size(int64_t windows, Diag *diag) {
    if (windows > GATES_MAX_ALL_WINDOWS) {
        diag_error(diag, E_EXPORT_TOO_LARGE, NO_SPAN, "the export would hold more than %d windows",
                   GATES_MAX_ALL_WINDOWS);
        diag_help(diag, "give the flows cycles that divide each other");
    }
    return windows <= GATES_MAX_ALL_WINDOWS;
}

static bool check_sizes(const Export *export, Diag *diag) {
    bool listable = true;
    int64_t windows = 0;
    for (uint32_t i = 0; i < export->ports.count; i++) {
        listable &= gates_check_size(&export->gates, export->ports.ids[i], diag);
        windows = capped_add(windows, export->gates.ports[export->ports.ids[i]].window_count);
    }
    return listable && export_check_size(windows, diag);
}

static void list_files(Export *export) {
    const Format *format = formats[export->options.format];
    VEC(ExportFile) files = {0};
    if (format->parts) {
        for (const char *const *part = format->parts; *part; part++) {
            VEC_PUSH(&files, (ExportFile){*part, export->ports});
        }
    } else if (export->options.by_node) {
        for (Ports rest = export->ports; rest.count > 0;) {
            Ports ports = export_next_node(export, &rest);
            const char *node = export->problem->nodes[export_owner(export, ports.ids[0])].name;
            VEC_PUSH(
                &files,
                (ExportFile){arena_printf(export->arena, "%s.%s", node, format->ending), ports});
        }
    } else {
        VEC_PUSH(&files, (ExportFile){NULL, export->ports});
    }
    export->files = files.count ? ARENA_COPY(export->arena, files.items, files.count) : NULL;
    export->file_count = files.count;
    VEC_FREE(&files);
}

static uint32_t missing_flows(const Export *export) {
    return export->problem->flow_count - export->plan->flow_count;
}

static void warn_of_switch(const Export *export, Diag *diag) {
    Nanos period = export->plan->activation_period;
    if (period > 0 && export_has_gate_lists(export->options.format)) {
        diag_warning(diag, W_EXPORT_OF_UPDATE, NO_SPAN,
                     "this plan replaces a running one, and its gate lists have no windows for old "
                     "frames in flight");
        diag_help(diag,
                  "keep the old windows open until the switch is over, and give a --base-time that "
                  "lies a multiple of %s after the old one",
                  show_time(period).text);
    }
}

static void warn_of_gaps(const Export *export, Diag *diag) {
    const Problem *problem = export->problem;
    const Plan *plan = export->plan;
    if (missing_flows(export) > 0) {
        diag_warning(diag, W_PARTIAL_EXPORT, plan->source ? span_of_file(plan->source) : NO_SPAN,
                     "the plan is partial: the export has no window for %u of %u flows",
                     missing_flows(export), problem->flow_count);
        if (plan->rejected_count > 0) {
            diag_note(diag, NO_SPAN, "the first is `%s`", plan->rejected[0].name);
        }
        diag_help(diag, "keep their talkers silent: a frame in class 7 takes another's window");
    }
    NodeId node = export->options.node;
    if (export->ports.count == 0) {
        diag_warning(diag, W_NOTHING_TO_EXPORT, node == NONE ? NO_SPAN : problem->nodes[node].span,
                     "no planned flow leaves %s, so the export is empty",
                     node == NONE ? "any node" : "this node");
    }
}

const Export *export_prepare(const Problem *problem, const Plan *plan, const ExportOptions *options,
                             Arena *arena, Diag *diag) {
    const Format *format = formats[options->format];
    size_t errors = diag->error_count;
    Export *export = ARENA_NEW(arena, Export);
    Gates gates = gates_index(problem, plan, arena);
    *export = (Export){
        .problem = problem, .plan = plan, .options = *options, .gates = gates, .arena = arena};
    export->ports = chosen_ports(export);
    if (format->has_gate_lists) {
        export_build_lists(export, format, diag);
    } else {
        check_sizes(export, diag);
    }
    if (diag->error_count == errors && format->prepare) {
        format->prepare(export, diag);
    }
    if (diag->error_count > errors) {
        return NULL;
    }
    warn_of_gaps(export, diag);
    warn_of_switch(export, diag);
    list_files(export);
    return export;
}

void export_write_heading(const Export *export, const char *what, Out *out) {
    out_printf(out, "# %s, written by tsnc.\n", what);
    out_str(out, "# Scheduled flows use class 7; all other traffic uses classes 0 to 6.\n");
    if (missing_flows(export) > 0) {
        out_printf(out, "# THE PLAN IS PARTIAL: no window for %u of %u flows.\n",
                   missing_flows(export), export->problem->flow_count);
    }
}

size_t export_file_count(const Export *export) {
    return export->file_count;
}

const char *export_file_name(const Export *export, size_t file) {
    return export->files[file].name;
}

void export_write_file(const Export *export, size_t file, Out *out) {
    formats[export->options.format]->write(export, file, out);
}
