#include "export/format.h"

#include "export/codes.h"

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
    const GateList *list = export->lists[port];
    for (uint32_t i = 0; i < load->use_count; i++) {
        GateDemand demand = gates_demand_of(&export->gates, load->uses[i]);
        Nanos period = gcd64(demand.cycle, list->cycle);
        Nanos start = floor_mod(demand.open.start - list->origin, period);
        if (start + demand.open.end - demand.open.start > period) {
            return export->plan->flows[load->uses[i].flow].name;
        }
    }
    return NULL;
}

ClassSlopes export_slopes(const Export *export, LinkId port) {
    ClassSlopes slopes = {0};
    const PlanShapers *shapers = export->shapers[port];
    for (unsigned priority = 0; shapers && priority < PRIORITY_COUNT; priority++) {
        if (shapers->idle_slopes[priority] > 0) {
            uint8_t class = gates_classes(&export->gates, port).of_priority[priority];
            slopes.of_class[class] =
                device_slope(&export->problem->links[port], shapers->idle_slopes[priority]);
            slopes.has_any = true;
        }
    }
    return slopes;
}

bool export_check_size(int64_t windows, Diag *diag) {
    if (windows > GATES_MAX_ALL_WINDOWS) {
        diag_error(diag, E_EXPORT_TOO_LARGE, NO_SPAN, "the export would hold more than %d windows",
                   GATES_MAX_ALL_WINDOWS);
        diag_help(diag, "give the flows cycles that divide each other");
    }
    return windows <= GATES_MAX_ALL_WINDOWS;
}

/* Takes the node's ports off the front of `rest`. Without a name, the node has no file. */
static ExportFile file_of_node(const Export *export, NodeId node, Ports *rest) {
    const Format *format = export->format;
    ExportFile file = {.node = node};
    if (rest->count > 0 && export_owner(export, rest->ids[0]) == node) {
        file.ports = export_next_node(export, rest);
    }
    bool is_chosen = export->options.node == NONE || export->options.node == node;
    if (file.ports.count > 0 ||
        (is_chosen && format->takes_idle_node && format->takes_idle_node(export, node))) {
        file.name =
            arena_printf(export->arena, "%s.%s", export->problem->nodes[node].name, format->ending);
    }
    return file;
}

void export_list_files(Export *export) {
    const Format *format = export->format;
    VEC(ExportFile) files = {0};
    if (format->parts) {
        for (const char *const *part = format->parts; *part; part++) {
            VEC_PUSH(&files, (ExportFile){*part, export->ports, NONE});
        }
    } else if (export->options.by_node) {
        Ports rest = export->ports;
        for (NodeId node = 0; node < export->problem->node_count; node++) {
            ExportFile file = file_of_node(export, node, &rest);
            if (file.name) {
                VEC_PUSH(&files, file);
            }
        }
    } else {
        VEC_PUSH(&files, (ExportFile){NULL, export->ports, export->options.node});
    }
    export->files = files.count ? ARENA_COPY(export->arena, files.items, files.count) : NULL;
    export->file_count = files.count;
    VEC_FREE(&files);
}

uint32_t export_missing_flows(const Export *export) {
    return export->problem->flow_count - plan_held_count(export->plan);
}

void export_write_heading(const Export *export, const char *what, Out *out) {
    out_printf(out, "# %s, written by tsnc.\n", what);
    PrioritySet scheduled = export->problem->scheduled_priorities;
    if (export->plan->version == 1) {
        out_str(out, "# Scheduled flows use class 7; all other traffic uses classes 0 to 6.\n");
    } else if (scheduled) {
        out_str(out, "# Only scheduled flows may have priority");
        for (const char *joint = " "; scheduled; scheduled &= scheduled - 1, joint = " or ") {
            out_printf(out, "%s%d", joint, __builtin_ctz(scheduled));
        }
        out_str(out, ".\n");
    }
    if (export_missing_flows(export) > 0) {
        out_printf(out, "# THE PLAN IS PARTIAL: no window for %u of %u flows.\n",
                   export_missing_flows(export), export->problem->flow_count);
    }
}
