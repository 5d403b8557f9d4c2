/* list.c: from a port's windows to its gate control list.
 *
 * Time 0 is always a border between entries, so the work is on the line [0, cycle]. First the
 * openings of the scheduled gate are fixed; the minimum interval only ever widens them. Then the
 * gaps between them are split between other traffic and the guard band. */
#include "plan/gates/gates.h"

#include "base/text.h"
#include "plan/gates/codes.h"

#include <inttypes.h>

typedef struct {
    Nanos cycle;
    Nanos guard;
    Nanos least; /* the minimum interval; from 1 to the cycle */
    VEC(Interval) openings;
    VEC(GateEntry) entries;
} Builder;

/* Takes windows in order. An opening that would be too short stays open longer, and a gap that
 * would be too short becomes part of the opening. */
static void add_opening(Builder *builder, Nanos start, Nanos end) {
    Nanos least = builder->least;
    start = min64(start, builder->cycle - least);
    Interval *last =
        builder->openings.count ? &builder->openings.items[builder->openings.count - 1] : NULL;
    if (last && start - last->end < least) {
        start = last->start;
        end = max64(end, last->end);
        builder->openings.count--;
    } else if (start < least) {
        start = 0;
    }
    end = max64(end, start + least);
    VEC_PUSH(&builder->openings,
             (Interval){start, builder->cycle - end < least ? builder->cycle : end});
}

static void add_openings(Builder *builder, const GateWindow *windows, size_t count) {
    Nanos overhang =
        count ? windows[count - 1].start + windows[count - 1].length - builder->cycle : 0;
    if (overhang > 0) {
        add_opening(builder, 0, overhang);
    }
    for (size_t i = 0; i < count; i++) {
        add_opening(builder, windows[i].start, windows[i].start + windows[i].length);
    }
}

static void add_entry(Builder *builder, Nanos start, Nanos end, GateMask mask) {
    if (start < end) {
        VEC_PUSH(&builder->entries, (GateEntry){start, end - start, mask});
    }
}

/* The scheduled gate next opens at `opening`. Where a part would be too short, the guard grows. */
static void add_gap(Builder *builder, Nanos start, Nanos end, Nanos opening) {
    Nanos closed = end;
    if (opening - builder->guard < end) {
        closed = min64(opening - builder->guard, end - builder->least);
        closed = closed - start < builder->least ? start : closed;
    }
    add_entry(builder, start, closed, GATES_OTHERS);
    add_entry(builder, closed, end, GATES_CLOSED);
}

static void add_entries(Builder *builder) {
    Nanos done = 0;
    for (size_t i = 0; i < builder->openings.count; i++) {
        Interval opening = builder->openings.items[i];
        add_gap(builder, done, opening.start, opening.start);
        add_entry(builder, opening.start, opening.end, GATES_SCHEDULED);
        done = opening.end;
    }
    Nanos next =
        builder->openings.count ? builder->cycle + builder->openings.items[0].start : UNLIMITED;
    add_gap(builder, done, builder->cycle, next);
}

static bool resolve(const Gates *gates, LinkId link, WireTime given, const char *what, Nanos *time,
                    Diag *diag) {
    const Link *wire = &gates->problem->links[link];
    if (given.bits && !wire->rate) {
        diag_error(diag, E_PORT_HAS_NO_RATE, wire->span,
                   "the %s is a size, but link `%s` has no rate", what,
                   link_label(gates->problem, link, &diag->arena));
        diag_help(diag, "give the %s as a time, or give the link a `rate`", what);
        return false;
    }
    *time = given.bits ? transmission_time(given.bits, wire->rate) : given.time;
    return true;
}

static bool set_up(Builder *builder, const Gates *gates, LinkId link, const GateOptions *options,
                   Diag *diag) {
    bool waived = options->min_interval_is_optional && !gates->problem->links[link].rate;
    WireTime least = waived ? (WireTime){0} : options->min_interval;
    if (!gates_check_size(gates, link, diag) ||
        !resolve(gates, link, options->guard, "guard band", &builder->guard, diag) ||
        !resolve(gates, link, least, "minimum interval", &builder->least, diag)) {
        return false;
    }
    if (builder->least > builder->cycle) {
        diag_error(diag, E_CYCLE_BELOW_MINIMUM, gates->problem->links[link].span,
                   "the cycle of port `%s`, %s, is shorter than the minimum interval of %s",
                   link_label(gates->problem, link, &diag->arena), show_time(builder->cycle).text,
                   show_time(builder->least).text);
        diag_help(diag, "lower --min-interval if the device allows it, or lengthen the cycles");
        return false;
    }
    builder->least = max64(builder->least, 1);
    return true;
}

const GateList *gates_list(const Gates *gates, LinkId link, const GateOptions *options,
                           Arena *arena, Diag *diag) {
    const Port *port = &gates->ports[link];
    Builder builder = {.cycle = port->cycle, .least = 1};
    if (port->use_count > 0 && !set_up(&builder, gates, link, options, diag)) {
        return NULL;
    }
    Arena scratch = {0};
    add_openings(&builder, gates_windows(gates, link, &scratch), (size_t)port->window_count);
    arena_free(&scratch);
    add_entries(&builder);
    GateList *list = ARENA_NEW(arena, GateList);
    size_t count = builder.entries.count;
    *list = (GateList){link, port->cycle, ARENA_COPY(arena, builder.entries.items, count), count};
    VEC_FREE(&builder.openings);
    VEC_FREE(&builder.entries);
    return list;
}

Schedule gates_schedule(const GateList *list, GateMask mask, Arena *arena) {
    Interval *open = ARENA_ARRAY(arena, Interval, (list->count + 1) / 2);
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        const GateEntry *entry = &list->entries[i];
        if (entry->mask == mask) {
            open[count++] = (Interval){entry->start, entry->start + entry->length};
        }
    }
    return (Schedule){.cycle = list->cycle, .open = open, .open_count = count};
}

/* Returns the number of windows that it went through. */
static int64_t warn_if_long(const Gates *gates, LinkId link, Diag *diag) {
    const Link *wire = &gates->problem->links[link];
    const Port *port = &gates->ports[link];
    /* A window and the gap after it are two entries, and time 0 cuts one more in two. */
    if (port->window_count <= (wire->max_gate_entries - 1) / 2) {
        return 0;
    }
    Arena scratch = {0};
    const char *label = link_label(gates->problem, link, &scratch);
    const GateList *list =
        port_is_listable(port) ? gates_list(gates, link, &(GateOptions){0}, &scratch, diag) : NULL;
    if (!list) {
        diag_warning(diag, W_LONG_GATE_LIST, wire->span,
                     "port `%s` has too many windows, or too long a cycle, for any gate list",
                     label);
        diag_help(diag, "give the flows on this link cycles that divide each other");
    } else if ((int64_t)list->count > wire->max_gate_entries) {
        diag_warning(
            diag, W_LONG_GATE_LIST, wire->span,
            "the gate list of port `%s` has %zu entries, but `max_gate_entries` is %" PRId64, label,
            list->count, wire->max_gate_entries);
        diag_help(diag, "`tsnc export` refuses it unless --min-interval closes enough gaps; "
                        "fewer different cycles on the link shorten it");
    }
    arena_free(&scratch);
    return port_is_listable(port) ? port->window_count : 0;
}

void gates_warn_of_long_lists(const Problem *problem, const Plan *plan, Diag *diag) {
    Arena arena = {0};
    Gates gates = {0};
    int64_t room = GATES_MAX_ALL_WINDOWS;
    /* Stops once warnings go unseen, since each may take a million windows to find. */
    for (LinkId link = 0; link < problem->link_count && diag->hidden == 0 && room > 0; link++) {
        if (problem->links[link].max_gate_entries != UNLIMITED) {
            gates = gates.ports ? gates : gates_index(problem, plan, &arena);
            room -= warn_if_long(&gates, link, diag);
        }
    }
    arena_free(&arena);
}
