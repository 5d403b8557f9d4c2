/* export.c: the steps that all formats share. */
#include "base/text.h"
#include "export/codes.h"
#include "export/formats.h"
#include "export/lists.h"
#include "export/warnings.h"
#include "net/ties/ties.h"
#include "plan/identity.h"

static const Format *const formats[] = {&taprio_format,     &yang_format,  &inet_format,
                                        &tsnkit_format,     &csv_format,   &xml_format,
                                        &yang_patch_format, &linux_format, &qdj_format};

bool export_has_gate_lists(ExportFormat format) {
    return formats[format]->has_gate_lists;
}

bool export_is_for_devices(ExportFormat format) {
    return formats[format]->is_for_devices;
}

bool export_has_tables(ExportFormat format) {
    return formats[format]->has_tables;
}

const char *export_ending(ExportFormat format) {
    return formats[format]->ending;
}

static bool takes_port(const Export *export, LinkId port) {
    const Format *format = export->format;
    if (format->is_for_stations) {
        return false;
    }
    bool is_left_alone = format->has_gate_lists && export->problem->links[port].schedule != NONE;
    bool has_list = export->gates.ports[port].use_count > 0 ||
                    (export->options.ran_lists && export->options.ran_lists[port]);
    return (has_list && !is_left_alone) ||
           (format->takes_idle_port && format->takes_idle_port(export, port));
}

static Ports chosen_ports(const Export *export) {
    const Problem *problem = export->problem;
    LinkId *ids = ARENA_ARRAY(export->arena, LinkId, problem->link_count);
    uint32_t count = 0;
    for (NodeId node = 0; node < problem->node_count; node++) {
        IdList out = problem->nodes[node].out;
        bool chosen = export->options.node == NONE || export->options.node == node;
        for (uint32_t i = 0; chosen && i < out.count; i++) {
            if (takes_port(export, out.ids[i])) {
                ids[count++] = out.ids[i];
            }
        }
    }
    return (Ports){ids, count};
}

static const PlanShapers **index_shapers(const Export *export) {
    const PlanShapers **shapers =
        ARENA_ARRAY(export->arena, const PlanShapers *, export->problem->link_count);
    for (uint32_t i = 0; i < export->plan->shaper_count; i++) {
        shapers[export->plan->shapers[i].link] = &export->plan->shapers[i];
    }
    return shapers;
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

static void warn_of_switch(const Export *export, Diag *diag) {
    if (export->plan->activation_period > 0 && export->format->is_for_devices &&
        !export->options.ran_lists) {
        diag_warning(diag, W_EXPORT_OF_UPDATE, NO_SPAN,
                     "this plan replaces a running one, and its gate lists have no windows for old "
                     "frames in flight");
        diag_help(diag, "`--from OLD_PLAN --at NS -o FOLDER/` writes the steps of a safe switch");
    }
}

static void warn_of_gaps(const Export *export, Diag *diag) {
    const Problem *problem = export->problem;
    const Plan *plan = export->plan;
    if (export_missing_flows(export) == 0 && !plan_claims_all(plan)) {
        diag_warning(diag, W_PARTIAL_EXPORT, plan->source ? span_of_file(plan->source) : NO_SPAN,
                     "the plan is partial: it holds every flow, but not every task and chain");
    }
    if (export_missing_flows(export) > 0) {
        diag_warning(diag, W_PARTIAL_EXPORT, plan->source ? span_of_file(plan->source) : NO_SPAN,
                     "the plan is partial: the export has no window for %u of %u flows",
                     export_missing_flows(export), problem->flow_count);
        if (plan->rejected_count > 0) {
            diag_note(diag, NO_SPAN, "the first is `%s`", plan->rejected[0].name);
        }
        diag_help(
            diag,
            "keep their talkers silent: a frame with a scheduled priority takes another's window");
    }
    NodeId node = export->options.node;
    if (export->ports.count == 0 && export->options.format != EXPORT_LINUX &&
        !export->format->is_for_stations) {
        diag_warning(diag, W_NOTHING_TO_EXPORT, node == NONE ? NO_SPAN : problem->nodes[node].span,
                     "no planned flow leaves %s, so the export is empty",
                     node == NONE ? "any node" : "this node");
    }
}

static void warn_of_asynchronous_shaper(const Export *export, Diag *diag) {
    for (LinkId port = 0; port < export->problem->link_count; port++) {
        NodeId node = export->options.node;
        if (export_asynchronous(export, port) &&
            (node == NONE || node == export_owner(export, port))) {
            diag_warning(diag, W_LEFT_OUT, export->problem->links[port].span,
                         "this format cannot set the asynchronous shaper of port `%s`",
                         export_label(export, port));
            diag_help(diag, "the bounds hold only with it: use --format yang --tables all, or plan "
                            "without `asynchronous_shaped`");
            return;
        }
    }
}

static void warn_of_tasks(const Export *export, Diag *diag) {
    const PlanTies *planned = &export->plan->ties;
    for (uint32_t i = 0; i < planned->task_count; i++) {
        const Task *task = &export->problem->ties->tasks[planned->tasks[i].task];
        if (export->options.node == NONE || export->options.node == task->node) {
            diag_warning(diag, W_LEFT_OUT, task->span, "the export starts no task, such as `%s`",
                         task->name);
            diag_help(diag, "a chain keeps its latency only if its tasks run at their planned "
                            "times; --format csv lists them");
            return;
        }
    }
}

Export *export_prepare(const Problem *problem, const Plan *plan, const ExportOptions *options,
                       Arena *arena, Diag *diag) {
    const Format *format = formats[options->format];
    size_t errors = diag->error_count;
    Export *export = ARENA_NEW(arena, Export);
    Gates gates = gates_index(problem, plan, arena);
    *export = (Export){.format = format,
                       .problem = problem,
                       .plan = plan,
                       .options = *options,
                       .gates = gates,
                       .arena = arena};
    if (options->tables == TABLES_AUTO) {
        export->options.tables = plan->version == 1 ? TABLES_GATES : TABLES_BRIDGE;
    }
    if (plan->version > 1 || export->options.tables != TABLES_GATES) {
        export->plan = identity_complete(problem, plan, NULL, arena);
    }
    export->shapers = index_shapers(export);
    export->ports = chosen_ports(export);
    if (format->has_gate_lists) {
        export_build_lists(export, format, diag);
    } else {
        check_sizes(export, diag);
    }
    if (diag->error_count == errors && format->is_for_devices) {
        export_check_devices(export, diag);
    }
    if (diag->error_count == errors && format->prepare) {
        format->prepare(export, diag);
    }
    if (diag->error_count > errors) {
        return NULL;
    }
    if (format->is_for_devices) {
        export_warn_of_devices(export, diag);
    }
    if (!format->has_tables) {
        warn_of_asynchronous_shaper(export, diag);
    }
    if (format->has_talkers) {
        warn_of_tasks(export, diag);
    }
    warn_of_gaps(export, diag);
    warn_of_switch(export, diag);
    export_list_files(export);
    return export;
}

bool export_fails_on_device(const Diag *diag) {
    for (size_t i = 0; i < diag->parts.count; i++) {
        const char *code = diag->parts.items[i].code;
        if (code && strcmp(code, E_DEVICE_WOULD_FAIL) == 0) {
            return true;
        }
    }
    return false;
}

const GateOptions *export_gate_options(const Export *export) {
    return &export->options.gates;
}

size_t export_file_count(const Export *export) {
    return export->file_count;
}

const char *export_file_name(const Export *export, size_t file) {
    return export->files[file].name;
}

void export_write_file(const Export *export, size_t file, Out *out) {
    export->format->write(export, file, out);
}
