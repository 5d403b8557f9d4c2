#include "plan/gates/longest.h"

#include "base/heap.h"
#include "base/text.h"
#include "plan/gates/codes.h"

#include <inttypes.h>

/* A window brings an entry of its own, one for the gap behind it, and perhaps one that shuts all
 * gates before it. */
enum { MOST_ENTRIES_FOR_A_WINDOW = 3, MOST_WINDOWS_LISTED = 50000 };

static bool states_no_limit(const Link *link) {
    return link->max_gate_entries == UNLIMITED && link->schedule == NONE;
}

void longest_list_note(LongestList *longest, const Problem *problem, const GateList *list) {
    if (list && states_no_limit(&problem->links[list->link]) &&
        (int64_t)list->count > longest->entries) {
        *longest = (LongestList){list->link, (int64_t)list->count, list->cycle, false};
    }
}

LongestList longest_list_find(const Gates *gates) {
    const Problem *problem = gates->problem;
    Heap busiest = {0};
    for (LinkId link = 0; link < problem->link_count; link++) {
        if (gates->ports[link].use_count > 0 && states_no_limit(&problem->links[link])) {
            heap_push(&busiest, (HeapItem){-gates->ports[link].window_count, link, link});
        }
    }
    LongestList longest = {0};
    Diag unheard = diag_silent();
    for (int64_t allowance = MOST_WINDOWS_LISTED; busiest.count > 0;) {
        LinkId link = heap_pop(&busiest).id;
        const Port *port = &gates->ports[link];
        if (port->window_count > MOST_WINDOWS_LISTED &&
            problem->links[link].max_gate_cycle >= port->cycle) {
            longest = (LongestList){link, capped_mul(2, port->window_count), port->cycle, true};
            break;
        }
        if (port->window_count > MOST_WINDOWS_LISTED) {
            continue;
        }
        allowance -= port->window_count;
        if (allowance < 0 || MOST_ENTRIES_FOR_A_WINDOW * port->window_count < longest.entries) {
            break;
        }
        longest_list_note(&longest, problem,
                          gates_list(gates, link, &(GateOptions){0}, &unheard.arena, &unheard));
    }
    diag_free(&unheard);
    VEC_FREE(&busiest);
    return longest;
}

const char *longest_list_text(const LongestList *longest, const Problem *problem, Arena *arena) {
    const char *port = link_label(problem, longest->link, arena);
    if (longest->cycle == UNLIMITED || longest->entries == UNLIMITED) {
        return arena_printf(arena, "more entries than can be counted, on port `%s`", port);
    }
    return arena_printf(arena, "%s%" PRId64 " entries in a cycle of %s, on port `%s`",
                        longest->is_estimated ? "about " : "", longest->entries,
                        show_time(longest->cycle).text, port);
}

/* A flow whose frames go apart and which has most of the port's windows, or NULL. */
static const Flow *flow_of_most_windows(const Gates *gates, LinkId link) {
    const Port *port = &gates->ports[link];
    for (uint32_t i = 0; i < port->use_count && port->cycle != UNLIMITED; i++) {
        const Flow *flow = &gates->problem->flows[gates->plan->flows[port->uses[i].flow].flow];
        if (flow_is_apart(flow) &&
            capped_mul(flow->frames, port->cycle / flow->cycle) > port->window_count / 2) {
            return flow;
        }
    }
    return NULL;
}

void longest_list_warn(const LongestList *longest, const Gates *gates, Diag *diag) {
    const Problem *problem = gates->problem;
    if (longest->entries <= MOST_DEVICE_ENTRIES) {
        return;
    }
    diag_warning(diag, W_LIST_BEYOND_DEVICES, problem->links[longest->link].span,
                 "a gate list has %s; few devices hold more than %d",
                 longest_list_text(longest, problem, &diag->arena), MOST_DEVICE_ENTRIES);
    const Flow *flow = flow_of_most_windows(gates, longest->link);
    if (flow) {
        diag_note(diag, NO_SPAN, "each of the %" PRId64 " frames of flow `%s` has its own window",
                  flow->frames, flow->name);
        diag_help(diag,
                  "state the device's `max_gate_entries`, and tsnc shortens the list; or give "
                  "the frames one window, with `back_to_back = true`");
        return;
    }
    diag_note(diag, NO_SPAN,
              "a list runs until the cycles of all the port's flows start together again");
    diag_help(diag, "state the device's `max_gate_entries`, and tsnc shortens the list; or choose "
                    "cycles that are multiples of each other");
}
