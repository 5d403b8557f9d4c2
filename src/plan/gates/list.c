/* list.c: the gate control list of a plan's port, under the options of an export or a report. */
#include "plan/gates/gates.h"

#include "base/text.h"
#include "plan/gates/codes.h"
#include "plan/gates/stagger.h"

#include <inttypes.h>

static bool resolve(const Problem *problem, LinkId link, WireTime given, const char *what,
                    Nanos *time, Diag *diag) {
    const Link *wire = &problem->links[link];
    if (given.bits && !wire->rate) {
        diag_error(diag, E_PORT_HAS_NO_RATE, wire->span,
                   "the %s is a size, but link `%s` has no rate", what,
                   link_label(problem, link, &diag->arena));
        diag_help(diag, "give the %s as a time, or give the link a `rate`", what);
        return false;
    }
    *time = given.bits ? transmission_time(given.bits, wire->rate) : given.time;
    return true;
}

enum { OPEN_CYCLE = 1000000 }; /* ns; of a list that never shuts a gate */

static bool add_options(const Problem *problem, LinkId link, const GateOptions *options,
                        GateLimits *limits, Diag *diag) {
    const Link *port = &problem->links[link];
    Nanos own_minimum = limits->min_interval;
    if (options->max_entries) {
        gates_limit_entries(limits, port, options->max_entries);
    }
    if (options->max_cycle) {
        limits->max_cycle = min64(limits->max_cycle, options->max_cycle);
    }
    bool waived = options->min_interval_is_optional && !port->rate;
    WireTime least = waived ? (WireTime){0} : options->min_interval;
    if (!resolve(problem, link, options->guard, "guard band", &limits->guard, diag) ||
        !resolve(problem, link, least, "minimum interval", &limits->min_interval, diag)) {
        return false;
    }
    limits->min_interval = max64(limits->min_interval, own_minimum);
    if (port->preemption && port->rate) {
        limits->guard = min64(limits->guard, transmission_time(GATES_UNCUT_BITS, port->rate));
    }
    return true;
}

bool gates_limits_with(const Problem *problem, LinkId link, const GateOptions *options,
                       GateLimits *limits, Diag *diag) {
    *limits = gates_limits(problem, link);
    return add_options(problem, link, options, limits, diag);
}

static bool check_cycle(const Gates *gates, LinkId link, const GateLimits *limits, Diag *diag) {
    bool may_fold = limits->max_entries != UNLIMITED || limits->max_cycle != UNLIMITED ||
                    gates_port_is_limited(&gates->problem->links[link]);
    if ((!may_fold || gates->has_early_frames) && !gates_check_size(gates, link, diag)) {
        return false;
    }
    Nanos cycle = min64(capped_lcm(gates->ports[link].cycle, limits->step), limits->max_cycle);
    if (limits->min_interval > cycle) {
        diag_error(diag, E_CYCLE_BELOW_MINIMUM, gates->problem->links[link].span,
                   "the cycle of port `%s`, %s, is shorter than the minimum interval of %s",
                   link_label(gates->problem, link, &diag->arena), show_time(cycle).text,
                   show_time(limits->min_interval).text);
        diag_help(diag, "lower --min-interval if the device allows it, or lengthen the cycles");
    }
    return limits->min_interval <= cycle;
}

/* A stored plan that has no room for the overrun goes without it, and the verifier warns of that.
 */
static GateLimits as_stored_plan_allows(const Problem *problem, LinkId link, GateLimits limits,
                                        const GateDemand *demands, size_t count) {
    if (limits.overrun > 0 && !gates_can_fit(problem, link, demands, count) &&
        !gates_can_fit_but_for_device(problem, link, demands, count)) {
        limits.overrun = 0;
    }
    return limits;
}

static bool fit_port(const Gates *gates, LinkId link, GateLimits limits, Arena *arena,
                     GateList *list) {
    GateDemand *demands = gates_demands(gates, link);
    uint32_t count = gates->ports[link].use_count;
    limits = as_stored_plan_allows(gates->problem, link, limits, demands, count);
    bool fits = gates_fit(&limits, demands, count, arena, list);
    free(demands);
    return fits;
}

/* The node's staggered ports under these options. A port that cannot have them is left out. */
static size_t gather_staggered(const Gates *gates, NodeId node, const GateOptions *options,
                               Arena *arena, StaggeredPort **ports) {
    const Problem *problem = gates->problem;
    IdList out = problem->nodes[node].out;
    Diag unheard = diag_silent();
    size_t count = 0;
    *ports = ARENA_ARRAY(arena, StaggeredPort, out.count);
    for (const LinkId *link = out.ids; link < out.ids + out.count; link++) {
        if (!problem->links[*link].staggered_gates) {
            continue;
        }
        uint32_t uses = gates->ports[*link].use_count;
        GateDemand *demands = gates_demands(gates, *link);
        StaggeredPort port = stagger_port(
            problem, *link, uses ? ARENA_COPY(arena, demands, uses) : NULL, uses, arena);
        free(demands);
        if (add_options(problem, *link, options, &port.limits, &unheard)) {
            port.limits = as_stored_plan_allows(problem, *link, port.limits, port.demands, uses);
            (*ports)[count++] = port;
        }
    }
    diag_free(&unheard);
    return count;
}

static bool fit_staggered(const Gates *gates, LinkId link, const GateOptions *options, Arena *arena,
                          GateList *list) {
    Arena scratch = {0};
    StaggeredPort *ports;
    size_t count =
        gather_staggered(gates, gates->problem->links[link].from, options, &scratch, &ports);
    bool fits = stagger_fit(ports, count, link, &scratch) == NONE;
    for (size_t i = 0; i < count && fits; i++) {
        if (ports[i].link == link) {
            *list = ports[i].list;
            list->entries = ARENA_COPY(arena, list->entries, list->count);
        }
    }
    arena_free(&scratch);
    return fits;
}

LinkId gates_find_stagger_misfit(const Gates *gates, NodeId node) {
    Arena scratch = {0};
    StaggeredPort *ports;
    size_t count = gather_staggered(gates, node, &(GateOptions){0}, &scratch, &ports);
    LinkId link = stagger_find_misfit(ports, count, &scratch);
    arena_free(&scratch);
    return link;
}

static bool fit_device(const Gates *gates, LinkId link, const GateOptions *options,
                       GateLimits limits, Arena *arena, GateList *list) {
    return gates->problem->links[link].staggered_gates
               ? fit_staggered(gates, link, options, arena, list)
               : fit_port(gates, link, limits, arena, list);
}

/* A stored plan that its device cannot run is still drawn and simulated, with the list that it had.
 * That does not hold where only the options are in the way. */
static bool fit_but_for_device(const Gates *gates, LinkId link, const GateOptions *options,
                               Arena *arena, GateList *list, Diag *diag) {
    const Problem *problem = gates->problem;
    GateLimits limits = gates_limits_but_for_device(problem, link);
    if (!device_limits_port(&problem->links[link]) ||
        fit_device(gates, link, &(GateOptions){0}, gates_limits(problem, link), arena, list) ||
        !add_options(problem, link, options, &limits, diag) ||
        !fit_port(gates, link, limits, arena, list)) {
        return false;
    }
    list->fails_device = true;
    return true;
}

/* Names the attribute with which a new plan would meet what only the options ask for. */
static void report_misfit(const Gates *gates, LinkId link, GateLimits limits, Diag *diag) {
    const Link *port = &gates->problem->links[link];
    diag_error(diag, E_NO_LIST_FITS, port->span,
               "no gate list for port `%s` meets its limits and those of the export",
               link_label(gates->problem, link, &diag->arena));
    diag_note(diag, NO_SPAN, "%s",
              port->free_gap ? "each cycle must keep its `free_gap`"
                             : "a gate must stay shut while a frame waits behind it");
    Arena scratch = {0};
    GateList list;
    Nanos min_interval = limits.min_interval;
    limits.min_interval = 0;
    if (port->staggered_gates) {
        diag_help(diag, "the node's ports must not switch at one instant: export without --guard, "
                        "--min-interval and --max-entries");
    } else if (fit_port(gates, link, limits, &scratch, &list)) {
        diag_help(diag, "no entry may be shorter than %s: plan with that as the link's `gate_step`",
                  show_time(min_interval).text);
    } else if (limits.max_entries < port->max_gate_entries) {
        diag_help(diag, "plan with `max_gate_entries = %" PRId64 ";` on the link%s",
                  limits.max_entries, limits.guard ? ", or fewer for the guard bands" : "");
    } else if (limits.guard) {
        diag_help(diag, "guard bands take %s",
                  limits.guard >= port->free_gap && port->free_gap > 0
                      ? "the whole gap: shorten --guard, or plan with a longer `free_gap`"
                      : "entries too: leave out --guard, or plan with a lower `max_gate_entries`");
    } else {
        diag_help(diag, "plan with a `max_gate_cycle` of at most %s on the link",
                  show_time(min64(limits.max_cycle, GATES_MAX_CYCLE)).text);
    }
    arena_free(&scratch);
}

static bool build_list(const Gates *gates, LinkId link, const GateOptions *options, Arena *arena,
                       GateList *list, Diag *diag) {
    const Problem *problem = gates->problem;
    bool is_installed = problem->links[link].schedule != NONE;
    GateLimits limits = gates_limits(problem, link);
    if (!is_installed && gates->ports[link].use_count == 0) {
        Nanos cycle = min64(round_up(problem->tick, limits.step), limits.max_cycle);
        *list = gates_idle_list(&limits, cycle - cycle % limits.step, arena);
        return true;
    }
    if (!gates_limits_with(problem, link, options, &limits, diag)) {
        return false;
    }
    if (is_installed) {
        *list = gates_installed_list(problem, link, limits.guard, arena);
        return true;
    }
    if (!check_cycle(gates, link, &limits, diag)) {
        return false;
    }
    bool fits = fit_device(gates, link, options, limits, arena, list) ||
                fit_but_for_device(gates, link, options, arena, list, diag);
    if (!fits) {
        report_misfit(gates, link, limits, diag);
    }
    return fits;
}

const GateList *gates_list(const Gates *gates, LinkId link, const GateOptions *options,
                           Arena *arena, Diag *diag) {
    GateList *list = ARENA_NEW(arena, GateList);
    if (!build_list(gates, link, options, arena, list, diag)) {
        return NULL;
    }
    list->link = link;
    return list;
}

const GateList *gates_open_list(const Problem *problem, LinkId link, Arena *arena) {
    GateLimits limits = gates_limits(problem, link);
    Nanos cycle = min64(round_up(OPEN_CYCLE, limits.step), limits.max_cycle);
    cycle = limits.max_interval > 0 ? min64(cycle, limits.max_interval) : cycle;
    GateList *list = ARENA_NEW(arena, GateList);
    *list = gates_idle_list(&limits, cycle - cycle % limits.step, arena);
    list->entries = ARENA_COPY(arena, (&(GateEntry){0, list->cycle, UINT8_MAX}), 1);
    list->link = link;
    list->is_disabled = true;
    return list;
}

Nanos gates_full_frame_time(const Problem *problem, LinkId link) {
    return gates_frame_time(problem, link, problem->links[link].best_effort_bits);
}

/* Adds the part of an entry that lies within the cycle, once it is moved by `shift`. */
static void add_open_time(Schedule *schedule, Interval *open, GateEntry entry, Nanos shift) {
    Nanos start = max64(0, entry.start + shift);
    Nanos end = min64(schedule->cycle, entry.start + entry.length + shift);
    if (start >= end) {
        return;
    }
    if (schedule->open_count > 0 && open[schedule->open_count - 1].end == start) {
        open[schedule->open_count - 1].end = end;
    } else {
        open[schedule->open_count++] = (Interval){start, end};
    }
}

Schedule gates_schedule(const GateList *list, PrioritySet priorities, Arena *arena) {
    Interval *open = ARENA_ARRAY(arena, Interval, list->count / 2 + 2);
    Schedule schedule = {.cycle = list->cycle, .open = open};
    for (Nanos shift = list->origin - list->cycle; shift <= list->origin; shift += list->cycle) {
        for (size_t i = 0; i < list->count; i++) {
            if (list->entries[i].mask & priorities) {
                add_open_time(&schedule, open, list->entries[i], shift);
            }
        }
    }
    return schedule;
}
