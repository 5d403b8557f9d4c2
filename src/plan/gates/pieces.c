/* pieces.c: entries that are longer than a port's max_gate_interval become several. */
#include "plan/gates/fit.h"

int64_t gates_pieces(Nanos length, Nanos max_interval, Nanos step) {
    return max_interval > 0 ? ceil_div(length, max_interval - max_interval % step) : 1;
}

/* The pieces of an entry differ by at most a step, so that none is needlessly short. */
const GateList *gates_list_in_pieces(const Link *port, const GateList *list, Arena *arena) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        count +=
            (size_t)gates_pieces(list->entries[i].length, port->max_gate_interval, port->gate_step);
    }
    if (count == list->count || list->is_installed) {
        return list;
    }
    GateEntry *pieces = ARENA_ARRAY(arena, GateEntry, count);
    GateList *cut = ARENA_COPY(arena, list, 1);
    cut->entries = pieces;
    cut->count = count;
    for (size_t i = 0; i < list->count; i++) {
        GateEntry rest = list->entries[i];
        int64_t left = gates_pieces(rest.length, port->max_gate_interval, port->gate_step);
        for (; left > 0; left--) {
            Nanos length = ceil_div(rest.length / port->gate_step, left) * port->gate_step;
            *pieces++ = (GateEntry){rest.start, length, rest.mask};
            rest.start += length;
            rest.length -= length;
        }
    }
    return cut;
}
