#include "simulate/gate.h"

#include <assert.h>

static bool opens_at(const PortList *list, uint8_t classes, size_t index) {
    const ListEntry *before = &list->entries[index ? index - 1 : list->count - 1];
    return (list->entries[index].open & classes) && !(before->open & classes);
}

Gate gate_of(const PortList *list, uint8_t classes, Arena *arena) {
    Gate gate = {.origin = list->base, .cycle = list->cycle};
    size_t first = 0;
    for (; first < list->count && !opens_at(list, classes, first); first++) {
        gate.origin += list->entries[first].length;
    }
    if (first == list->count) {
        bool is_open = list->count == 0 || (list->entries[0].open & classes);
        gate.longest = is_open ? NEVER : 0;
        gate.open_time = is_open ? gate.cycle : 0;
        return gate;
    }
    VEC(GateOpening) openings = {0};
    Nanos time = 0;
    for (size_t step = 0; step < list->count; step++) {
        size_t index = (first + step) % list->count;
        const ListEntry *entry = &list->entries[index];
        if (step == 0 || opens_at(list, classes, index)) {
            VEC_PUSH(&openings, (GateOpening){{time, time}, gate.open_time});
        }
        time += entry->length;
        if (entry->open & classes) {
            Interval *last = &openings.items[openings.count - 1].time;
            last->end = time;
            gate.open_time += entry->length;
            gate.longest = max64(gate.longest, last->end - last->start);
        }
    }
    gate.openings = ARENA_COPY(arena, openings.items, openings.count);
    gate.count = openings.count;
    VEC_FREE(&openings);
    return gate;
}

/* The last opening that starts at or before a time within the cycle. */
static size_t opening_at(const Gate *gate, Nanos time) {
    assert(gate->count > 0 && 0 <= time && time < gate->cycle);
    size_t low = 0;
    for (size_t width = gate->count; width > 1; width -= width / 2) {
        low += gate->openings[low + width / 2].time.start <= time ? width / 2 : 0;
    }
    return low;
}

/* The same, for times that mostly rise slowly: a search through a long list misses the cache. */
static size_t opening_near(Gate *gate, Nanos time) {
    enum { FEW = 4 };
    const GateOpening *openings = gate->openings;
    size_t last = gate->recent + FEW < gate->count ? gate->recent + FEW : gate->count;
    for (size_t at = gate->recent; at < last && openings[at].time.start <= time; at++) {
        if (at + 1 == gate->count || time < openings[at + 1].time.start) {
            gate->recent = at;
            return at;
        }
    }
    gate->recent = opening_at(gate, time);
    return gate->recent;
}

Interval gate_find(Gate *gate, Nanos time, Nanos needed) {
    if (time >= NEVER || needed > gate->longest) {
        return (Interval){NEVER, NEVER};
    }
    if (gate->count == 0) {
        return (Interval){-NEVER, NEVER};
    }
    assert(gate->cycle > 0);
    Nanos within = floor_mod(time - gate->origin, gate->cycle);
    Nanos lap = time - within;
    for (size_t index = opening_near(gate, within);; index++) {
        if (index == gate->count) {
            index = 0;
            lap += gate->cycle;
        }
        Interval open = gate->openings[index].time;
        if (max64(time, lap + open.start) + needed <= lap + open.end) {
            return (Interval){lap + open.start, lap + open.end};
        }
    }
}

/* The open time from the origin to `time`. */
static Nanos open_until(const Gate *gate, Nanos time) {
    if (gate->count == 0) {
        return gate->open_time ? time : 0;
    }
    Nanos within = floor_mod(time - gate->origin, gate->cycle);
    const GateOpening *last = &gate->openings[opening_at(gate, within)];
    return floor_div(time - gate->origin, gate->cycle) * gate->open_time + last->open_before +
           min64(within, last->time.end) - last->time.start;
}

Nanos gate_open_time(const Gate *gate, Nanos from, Nanos to) {
    return open_until(gate, to) - open_until(gate, from);
}

Nanos gate_after_open_time(const Gate *gate, Nanos from, Wide amount) {
    if (gate->open_time == 0 || amount >= NEVER - from) {
        return NEVER;
    }
    if (gate->count == 0) {
        return from + (Nanos)amount;
    }
    Nanos last_instant = open_until(gate, from) + (Nanos)amount - 1;
    Nanos within = floor_mod(last_instant, gate->open_time);
    size_t low = 0;
    for (size_t width = gate->count; width > 1; width -= width / 2) {
        low += gate->openings[low + width / 2].open_before <= within ? width / 2 : 0;
    }
    const GateOpening *opening = &gate->openings[low];
    Wide time = (Wide)floor_div(last_instant, gate->open_time) * gate->cycle + gate->origin +
                opening->time.start + within - opening->open_before + 1;
    return time < NEVER ? (Nanos)time : NEVER;
}
