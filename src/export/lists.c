/* lists.c: the gate lists of an export, and what the limits of its format cost. */
#include "export/lists.h"

#include "base/text.h"
#include "export/codes.h"
#include "plan/gates/device_faults.h"
#include "plan/gates/stagger.h"
#include "plan/gates/warnings.h"

static void set_limits(ExportOptions *options, const Format *format) {
    GateOptions *gates = &options->gates;
    if (!options->has_min_interval) {
        gates->min_interval.bits = format->min_interval_bits;
        gates->min_interval_is_optional = true;
    }
    gates->max_entries = options->max_entries ? options->max_entries : format->max_entries;
    gates->max_cycle = format->max_cycle;
}

/* What the export allows and the link's own limits do not ask for: "taprio allows 30 entries". NULL
 * if the port's list is not shortened for the export's sake. */
static const char *export_limit(const Export *export, const Format *format, LinkId port) {
    const GateOptions *options = &export->options.gates;
    const Link *link = &export->problem->links[port];
    if (!export->lists[port]->is_shortened) {
        return NULL;
    }
    if (options->max_cycle && options->max_cycle < link->max_gate_cycle &&
        options->max_cycle < export->gates.ports[port].cycle) {
        return arena_printf(export->arena, "%s allows a cycle of %s", format->name,
                            show_time(options->max_cycle).text);
    }
    if (options->max_entries &&
        options->max_entries < gates_limits(export->problem, port).max_entries) {
        return arena_printf(export->arena, "%s allows %" PRId64 " entries",
                            export->options.max_entries ? "--max-entries" : format->name,
                            options->max_entries);
    }
    return NULL;
}

static double percent_left(const GateList *list) {
    return 100.0 * (double)list->left / (double)list->cycle;
}

/* The list that the port would have without the export's limits, or NULL. */
static const GateList *own_list(const Export *export, LinkId port) {
    GateOptions options = export->options.gates;
    options.max_entries = options.max_cycle = 0;
    Diag unheard = {0};
    const GateList *list = gates_list(&export->gates, port, &options, export->arena, &unheard);
    diag_free(&unheard);
    return list;
}

static void help_with_limit(const Export *export, const Format *format, Diag *diag) {
    if (!export->options.max_entries && format->max_entries_help) {
        diag_help(diag, "%s", format->max_entries_help);
    }
}

/* One warning, for the port that leaves other traffic least. */
static void warn_of_cost(const Export *export, const Format *format, Diag *diag) {
    const GateList *worst = NULL;
    size_t count = 0;
    for (uint32_t i = 0; i < export->ports.count; i++) {
        const GateList *list = export->lists[export->ports.ids[i]];
        if (export_limit(export, format, list->link) && list->left < list->cycle) {
            count++;
            worst = !worst || percent_left(list) < percent_left(worst) ? list : worst;
        }
    }
    const GateList *own = worst ? own_list(export, worst->link) : NULL;
    if (!worst || (own && own->count == worst->count && own->cycle == worst->cycle)) {
        return;
    }
    diag_warning(diag, W_LIST_SHORTENED, export->problem->links[worst->link].span,
                 "%s, so the export shortens %zu gate list%s; on port `%s` other traffic keeps "
                 "%.1f%% of the time",
                 export_limit(export, format, worst->link), count, plural(count),
                 export_label(export, worst->link), percent_left(worst));
    if (own) {
        diag_note(diag, NO_SPAN, "the whole list, of %zu entries over %s, would leave it %.1f%%",
                  own->count, show_time(own->cycle).text, percent_left(own));
    }
    diag_help(diag, "no scheduled frame is late for it; with the limit in the spec, as "
                    "`max_gate_entries` or `max_gate_cycle`, plans and bounds allow for it");
}

static void report_too_long(const Export *export, const Format *format, LinkId port, Diag *diag) {
    const char *limit = export_limit(export, format, port);
    diag_error(diag, E_LIST_TOO_LONG, export->problem->links[port].span,
               "the gate list of port `%s` is too long, and cannot be shortened safely: %s",
               export_label(export, port), limit ? limit : "the link has `max_gate_entries`");
    gates_help_with_early_frames(diag);
    if (limit) {
        help_with_limit(export, format, diag);
    }
}

/* Where the order is not proved, it blames the first list that is shortened, if any. */
static bool check_order(const Export *export, const Format *format, Diag *diag) {
    LinkId shortened = NONE;
    for (uint32_t i = export->ports.count; i-- > 0;) {
        if (export->lists[export->ports.ids[i]]->is_shortened) {
            shortened = export->ports.ids[i];
        }
    }
    if (shortened == NONE) {
        return gates_check_order(&export->gates, &export->options.gates, diag);
    }
    Diag unheard = {0};
    bool is_safe = gates_check_order(&export->gates, &export->options.gates, &unheard);
    diag_free(&unheard);
    if (!is_safe) {
        report_too_long(export, format, shortened, diag);
    }
    return is_safe;
}

static const GateList *list_of(const Export *export, LinkId port, Diag *diag) {
    if (export->gates.ports[port].use_count == 0 && export->problem->links[port].schedule == NONE) {
        return gates_open_list(export->problem, port, export->arena);
    }
    return gates_list(&export->gates, port, &export->options.gates, export->arena, diag);
}

void export_build_lists(Export *export, const Format *format, Diag *diag) {
    set_limits(&export->options, format);
    export->lists = ARENA_ARRAY(export->arena, const GateList *, export->problem->link_count);
    int64_t windows = 0;
    uint32_t built = 0;
    for (uint32_t i = 0; i < export->ports.count && !diag_is_full(diag); i++) {
        LinkId port = export->ports.ids[i];
        const GateList *list = list_of(export, port, diag);
        export->lists[port] = list;
        built += list != NULL;
        windows += list ? (int64_t)list->count / 2 : 0;
        if (!export_check_size(windows, diag)) {
            return;
        }
    }
    if (built == export->ports.count && check_order(export, format, diag)) {
        warn_of_cost(export, format, diag);
    }
}

static const char *misfit_cause(const Export *export, LinkId port) {
    GateDemand *demands = gates_demands(&export->gates, port);
    uint32_t count = export->gates.ports[port].use_count;
    const char *cause =
        gates_can_fit(export->problem, port, demands, count)
            ? STAGGER_MISFIT_CAUSE
            : gates_device_misfit_cause(export->problem, port, demands, count, export->arena);
    free(demands);
    return cause;
}

void export_check_devices(const Export *export, Diag *diag) {
    const Problem *problem = export->problem;
    for (LinkId port = 0; port < problem->link_count && !diag_is_full(diag); port++) {
        const Link *link = &problem->links[port];
        if (export->options.node != NONE && export->options.node != link->from) {
            continue;
        }
        DeviceFault fault = device_fatal_fault(&export->gates, port, export->arena);
        if (!fault.what && export->lists[port] && export->lists[port]->fails_device) {
            fault =
                (DeviceFault){arena_printf(export->arena, "port `%s` would fail: %s",
                                           export_label(export, port), misfit_cause(export, port)),
                              "`tsnc update` brings the plan within the port's limits", link->span};
        }
        if (fault.what) {
            diag_error(diag, E_DEVICE_WOULD_FAIL, fault.span, "%s", fault.what);
            diag_help(diag, "%s", fault.help);
        }
    }
}
