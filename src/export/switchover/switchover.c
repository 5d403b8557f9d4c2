/* switchover.c: step 3 is the plan's own export. Step 1 is one like it, with other lists. */
#include "export/switchover/switchover.h"

#include "export/codes.h"
#include "export/switchover/change.h"
#include "plan/identity.h"
#include "transition/transition.h"

struct SwitchSteps {
    const Export *first;
    const Export *last;
    const char *table;
};

bool switchover_suits(ExportFormat format) {
    return format == EXPORT_TAPRIO || format == EXPORT_LINUX || export_has_tables(format);
}

/* It forwards the scheduled flows alone, each in the VLAN that it has during the switch. YANG
 * replaces an entry whole, so it must leave alone one that old flows share. */
static const Plan *plan_of_first_step(const PlanChange *change, bool replaces_entries,
                                      Arena *arena) {
    Plan *plan = ARENA_COPY(arena, change->plan, 1);
    plan->flows = ARENA_COPY(arena, change->plan->flows, plan->flow_count);
    plan->unscheduled_count = 0;
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        if (change->flows[i].has_spare_vlan) {
            plan->flows[i] = change_in_spare_vlan(change, &plan->flows[i], arena);
        } else if (change->flows[i].keeps_shared_entries && replaces_entries) {
            plan->flows[i].hop_count = 0;
        }
    }
    return plan;
}

/* A port with a `schedule` gets no list, but its bridge may need to forward new flows. */
static Export *first_step(const PlanChange *change, const Export *last) {
    const Problem *problem = change->problem;
    Export *step = ARENA_COPY(last->arena, last, 1);
    Port *ports = ARENA_COPY(step->arena, last->gates.ports, problem->link_count);
    LinkId *changed = ARENA_ARRAY(step->arena, LinkId, last->ports.count);
    step->ports = (Ports){changed, 0};
    for (uint32_t i = 0; i < last->ports.count; i++) {
        LinkId link = last->ports.ids[i];
        ports[link].scheduled |= change->ports[link].old_scheduled;
        if (change->ports[link].is_changed) {
            changed[step->ports.count++] = link;
        }
    }
    step->is_first_step = true;
    step->gates.ports = ports;
    step->plan = plan_of_first_step(change, last->format->has_tables, step->arena);
    step->lists = ARENA_ARRAY(step->arena, const GateList *, problem->link_count);
    step->shapers = ARENA_ARRAY(step->arena, const PlanShapers *, problem->link_count);
    return step;
}

/* All times are whole activation periods from the base time, and leave each list a cycle to start.
 */
static bool set_times(PlanChange *change, const Export *last, Nanos ready_time, Diag *diag) {
    Nanos period = plan_common_period(change->old, max64(1, change->plan->activation_period));
    period = plan_common_period(change->plan, period);
    Nanos longest = period;
    for (LinkId link = 0; link < change->problem->link_count; link++) {
        Nanos cycle = capped_lcm(period, change->problem->links[link].gate_step);
        longest = max64(longest, min64(cycle, GATES_MAX_CYCLE));
    }
    Nanos base = last->options.base_time;
    Nanos lead =
        capped_mul(ceil_div(capped_add(longest, change->problem->sync_error), period), period);
    Nanos drained = capped_add(change->in_flight.drained, change->problem->sync_error);
    change->start_time =
        capped_add(base, capped_mul(ceil_div(max64(0, ready_time - base), period), period));
    change->activation = capped_add(change->start_time, lead);
    change->drained_time =
        capped_add(change->activation, capped_mul(max64(1, ceil_div(drained, period)), period));
    change->end_time = capped_add(change->drained_time, lead);
    if (change->end_time == UNLIMITED) {
        diag_error(diag, E_NO_SAFE_SWITCH, NO_SPAN,
                   "the switch would not end within 63 bits of nanoseconds");
        diag_help(diag, "give an earlier --at, or cycles that divide each other");
    }
    return change->end_time != UNLIMITED;
}

static bool build_lists(PlanChange *change, Export *step, Diag *diag) {
    bool has_all = true;
    for (uint32_t i = 0; i < step->ports.count && !diag_is_full(diag); i++) {
        LinkId link = step->ports.ids[i];
        if (change->problem->links[link].schedule != NONE) {
            continue;
        }
        GateList *list = change_list(change, step, link, diag);
        if (list && change->ports[link].starts_at_activation) {
            list->origin = change->activation - change->start_time;
            list->starts_exactly = true;
        }
        step->lists[link] = list;
        has_all &= list != NULL;
    }
    return has_all && change_stagger_lists(change, step, diag);
}

/* The plan's own export has given all the warnings. */
static bool finish_step(Export *step, Diag *diag) {
    Diag unheard = {0};
    step->format->prepare(step, &unheard);
    bool is_held = unheard.error_count == 0;
    diag_free(&unheard);
    if (!is_held) {
        step->format->prepare(step, diag);
    }
    export_list_files(step);
    return is_held;
}

static void warn_of_forwarding(const PlanChange *change, const Export *last, Diag *diag) {
    if (last->options.format == EXPORT_LINUX ||
        (last->format->has_tables && last->options.tables != TABLES_GATES)) {
        return;
    }
    for (uint32_t i = 0; i < change->plan->flow_count; i++) {
        const PlanFlow *flow = &change->plan->flows[i];
        if (change->flows[i].has_spare_vlan) {
            diag_warning(diag, W_LEFT_OUT, change->problem->flows[flow->flow].span,
                         "flow `%s` changes its route, and the steps set no forwarding",
                         flow->name);
            diag_help(diag, "forward its VLAN of steps.csv along the new route in step 1, or "
                            "export as linux, or YANG with --tables bridge");
            return;
        }
    }
}

static void warn_of_breaks(const PlanChange *change, Diag *diag) {
    Nanos length = change->end_time - change->activation;
    for (uint32_t i = 0; i < change->plan->flow_count; i++) {
        const PlanFlow *flow = &change->plan->flows[i];
        if (change->flows[i].old && change->flows[i].is_postponed && flow->start_delay < length) {
            diag_warning(diag, W_SWITCH_STOPS_FLOW, change->problem->flows[flow->flow].span,
                         "flow `%s` runs now, and the steps stop it for %s or more", flow->name,
                         show_time(length).text);
            diag_note(diag, NO_SPAN,
                      "no gate list serves both its new windows and those of the old plan, so it "
                      "starts again only in step 4");
        }
    }
}

static void warn_of_stopped_gates(const Export *first, Diag *diag) {
    for (const LinkId *port = first->ports.ids; port < first->ports.ids + first->ports.count;
         port++) {
        const Link *link = &first->problem->links[*port];
        if (first->lists[*port] && device_of(link)->starts_at_once) {
            diag_warning(diag, W_SWITCH_STOPS_GATES, link->span,
                         "frames may be late or lost on port `%s` while steps 1 and 3 are loaded: "
                         "%s stops its gates to take another list",
                         export_label(first, *port), device_of(link)->title);
            diag_note(diag, NO_SPAN, "it cannot wait for a base time, so each list starts at once");
            diag_help(diag, "load these steps when its flows can bear a short break");
            return;
        }
    }
}

static void write_file(const Export *export, size_t file, Out *out) {
    const SwitchSteps *steps = export->steps;
    size_t in_first = steps->first->file_count;
    if (file < in_first) {
        export_write_file(steps->first, file, out);
    } else if (file < in_first + steps->last->file_count) {
        export_write_file(steps->last, file - in_first, out);
    } else {
        out_str(out, steps->table);
    }
}

static const Export *gather(const PlanChange *change, const Export *first, const Export *last) {
    static const Format format = {.write = write_file};
    Arena *arena = last->arena;
    size_t count = first->file_count + last->file_count + 1;
    ExportFile *files = ARENA_ARRAY(arena, ExportFile, count);
    for (size_t i = 0; i < first->file_count; i++) {
        files[i].name = arena_printf(arena, "1-%s", first->files[i].name);
    }
    for (size_t i = 0; i < last->file_count; i++) {
        files[first->file_count + i].name = arena_printf(arena, "3-%s", last->files[i].name);
    }
    files[count - 1].name = "steps.csv";
    Out table = out_to_memory();
    change_write_table(change, first, last, &table);
    SwitchSteps steps = {first, last, arena_printf(arena, "%s", out_text(&table))};
    out_discard(&table);
    Export *all = ARENA_COPY(arena, last, 1);
    all->format = &format;
    all->steps = ARENA_COPY(arena, &steps, 1);
    all->files = files;
    all->file_count = count;
    return all;
}

static const Export *prepare_steps(PlanChange *change, Export *last, Nanos ready_time, Diag *diag) {
    if (!change_check_order(change, diag) || !change_choose_vlans(change, diag) ||
        !set_times(change, last, ready_time, diag)) {
        return NULL;
    }
    Export *first = first_step(change, last);
    first->options.base_time = change->start_time;
    last->options.base_time = change->drained_time;
    if (!build_lists(change, first, diag) || !finish_step(first, diag)) {
        return NULL;
    }
    /* A Linux script removes all that it does not know, and YANG only what it names. */
    last->interim = first->plan;
    last->replaced = change->old;
    if (last->options.format != EXPORT_TAPRIO && !finish_step(last, diag)) {
        return NULL;
    }
    warn_of_forwarding(change, last, diag);
    warn_of_breaks(change, diag);
    warn_of_stopped_gates(first, diag);
    return gather(change, first, last);
}

const Export *switchover_prepare(const Problem *problem, const Plan *old, const Plan *plan,
                                 Nanos ready_time, const ExportOptions *options, Arena *arena,
                                 Diag *diag) {
    PlanChange change =
        change_between(problem, old, identity_complete(problem, plan, NULL, arena), arena);
    bool *ran_lists = ARENA_ARRAY(arena, bool, problem->link_count);
    for (LinkId link = 0; link < problem->link_count; link++) {
        ran_lists[link] = change.ports[link].old_scheduled != 0;
    }
    ExportOptions own = *options;
    own.ran_lists = ran_lists;
    Export *last = export_prepare(problem, plan, &own, arena, diag);
    const Export *steps = last ? prepare_steps(&change, last, ready_time, diag) : NULL;
    change_free(&change);
    return steps;
}
