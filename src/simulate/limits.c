#include "simulate/limits.h"

#include "base/text.h"
#include "simulate/codes.h"
#include "simulate/gate.h"

#include <inttypes.h>

static int64_t most_openings(const PortList *list, Arena *arena) {
    int64_t most = 0;
    for (unsigned traffic_class = 0; traffic_class < PRIORITY_COUNT; traffic_class++) {
        most = max64(most, (int64_t)gate_of(list, (uint8_t)(1U << traffic_class), arena).count);
    }
    return most;
}

/* A gap starts when other traffic's gate opens, and includes the guard band after it. */
static Nanos longest_gap(const Problem *problem, const PortList *list) {
    uint8_t others = list_classes(list, (PrioritySet)~problem->scheduled_priorities);
    Nanos longest = 0;
    Nanos gap = 0;
    for (size_t i = 0; i < 2 * list->count; i++) {
        const ListEntry *entry = &list->entries[i % list->count];
        bool goes_on = (entry->open & others) || (gap > 0 && entry->open == 0);
        gap = goes_on ? gap + entry->length : 0;
        longest = max64(longest, gap);
    }
    return longest < 2 * list->cycle ? longest : NEVER;
}

/* What is wrong with the list, or NULL. */
static const char *fault_of(const Problem *problem, const Link *port, const PortList *list,
                            Arena *arena) {
    if ((int64_t)list->count > port->max_gate_entries) {
        return arena_printf(arena, "has %zu entries, but `max_gate_entries` is %" PRId64,
                            list->count, port->max_gate_entries);
    }
    if (list->cycle > port->max_gate_cycle) {
        return arena_printf(arena, "has a cycle of %s, but `max_gate_cycle` is %s",
                            show_time(list->cycle).text, show_time(port->max_gate_cycle).text);
    }
    for (size_t i = 0; i < list->count; i++) {
        if (list->entries[i].length % port->gate_step != 0) {
            return arena_printf(arena, "has an entry of %s, but `gate_step` is %s",
                                show_time(list->entries[i].length).text,
                                show_time(port->gate_step).text);
        }
    }
    int64_t openings = port->max_gate_openings == UNLIMITED ? 0 : most_openings(list, arena);
    if (openings > port->max_gate_openings) {
        return arena_printf(arena,
                            "opens a gate %" PRId64 " times, but `max_gate_openings` is %" PRId64,
                            openings, port->max_gate_openings);
    }
    Nanos gap = port->free_gap ? longest_gap(problem, list) : 0;
    if (gap < port->free_gap) {
        return arena_printf(arena, "leaves other traffic gaps of at most %s, but `free_gap` is %s",
                            show_time(gap).text, show_time(port->free_gap).text);
    }
    return NULL;
}

/* Counted from the start of the list, as a driver does; NEVER if no gate both opens and shuts. */
static Nanos shortest_opening(const PortList *list) {
    Nanos shortest = NEVER;
    for (unsigned traffic_class = 0; traffic_class < PRIORITY_COUNT; traffic_class++) {
        Nanos open = 0;
        for (size_t i = 0; i < 2 * list->count; i++) {
            const ListEntry *entry = &list->entries[i % list->count];
            bool is_open = entry->open >> traffic_class & 1;
            shortest = !is_open && open > 0 ? min64(shortest, open) : shortest;
            open = is_open ? open + entry->length : 0;
        }
    }
    return shortest;
}

static bool lists_clash(const PortList *one, const PortList *other) {
    Nanos period = min64(one->cycle, other->cycle);
    if (max64(one->cycle, other->cycle) % period != 0) {
        return true;
    }
    Nanos *instants = MEM_ARRAY(Nanos, other->count);
    Nanos time = other->base;
    for (size_t i = 0; i < other->count; time += other->entries[i++].length) {
        instants[i] = floor_mod(time, period);
    }
    qsort(instants, other->count, sizeof *instants, compare_int64);
    bool clash = false;
    time = one->base;
    for (size_t i = 0; i < one->count && !clash; time += one->entries[i++].length) {
        Nanos instant = floor_mod(time, period);
        clash = bsearch(&instant, instants, other->count, sizeof instant, compare_int64) != NULL;
    }
    free(instants);
    return clash;
}

/* Of a list that was read from a file. The plan's own may predate these limits. */
static const char *device_fault_of(const Trial *trial, LinkId link, Arena *arena) {
    const Link *port = &trial->problem->links[link];
    const PortList *list = &trial->lists[link];
    for (size_t i = 0; port->max_gate_interval > 0 && i < list->count; i++) {
        if (list->entries[i].length > port->max_gate_interval) {
            return arena_printf(arena, "has an entry of %s, but `max_gate_interval` is %s",
                                show_time(list->entries[i].length).text,
                                show_time(port->max_gate_interval).text);
        }
    }
    Nanos opening = port->min_gate_opening > 0 ? shortest_opening(list) : NEVER;
    if (opening < port->min_gate_opening) {
        return arena_printf(arena, "opens a gate for %s, but `min_gate_opening` is %s",
                            show_time(opening).text, show_time(port->min_gate_opening).text);
    }
    IdList out = trial->problem->nodes[port->from].out;
    for (const LinkId *other = out.ids; port->staggered_gates && *other < link; other++) {
        const PortList *theirs = &trial->lists[*other];
        if (trial->problem->links[*other].staggered_gates && theirs->span.source &&
            theirs->count > 0 && lists_clash(list, theirs)) {
            return arena_printf(arena,
                                "may switch together with `%s`, but both have `staggered_gates`",
                                link_label(trial->problem, *other, arena));
        }
    }
    return NULL;
}

uint32_t limits_count_unfit(const Trial *trial, Diag *diag) {
    const Problem *problem = trial->problem;
    uint32_t count = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        const Link *port = &problem->links[link];
        const PortList *list = &trial->lists[link];
        bool is_bound = list->span.source || (trial->plan->version > 1 && port->schedule == NONE);
        Arena scratch = {0};
        const char *fault =
            is_bound && list->count > 0 ? fault_of(problem, port, list, &scratch) : NULL;
        if (!fault && list->span.source && list->count > 0) {
            fault = device_fault_of(trial, link, &scratch);
        }
        if (fault) {
            diag_error(diag, E_LIST_OVER_LIMIT, list->span.source ? list->span : port->span,
                       "the list of port `%s` %s", link_label(problem, link, &scratch), fault);
            count++;
        }
        arena_free(&scratch);
    }
    return count;
}
