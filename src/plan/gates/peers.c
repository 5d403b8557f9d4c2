#include "plan/gates/peers.h"

void peers_add_list(GatePeers *peers, const GateList *list) {
    VEC_PUSH(&peers->cycles, list->cycle);
    for (size_t i = 0; i < list->count; i++) {
        VEC_PUSH(&peers->instants,
                 (GateInstant){list->cycle, list->origin + list->entries[i].start});
    }
}

void peers_add_openings(GatePeers *peers, const GateDemand *demands, size_t count, Nanos step) {
    for (const GateDemand *demand = demands; demand < demands + count; demand++) {
        if (demand->waits) {
            VEC_PUSH(&peers->instants,
                     (GateInstant){demand->cycle, round_up(demand->open.start, step)});
        }
    }
}

void peers_free(GatePeers *peers) {
    VEC_FREE(&peers->instants);
    VEC_FREE(&peers->cycles);
}

/* A cycle of theirs that neither divides `cycle` nor is a multiple of it, or 0. */
static Nanos first_clash(const GatePeers *peers, Nanos cycle) {
    for (size_t i = 0; peers && i < peers->cycles.count; i++) {
        Nanos other = peers->cycles.items[i];
        if (max64(cycle, other) % min64(cycle, other) != 0) {
            return other;
        }
    }
    return 0;
}

bool peers_allow_cycle(const GatePeers *peers, Nanos cycle) {
    return first_clash(peers, cycle) == 0;
}

Nanos peers_raise_cycle(const GatePeers *peers, Nanos cycle) {
    while (cycle != UNLIMITED && !peers_allow_cycle(peers, cycle)) {
        cycle = capped_lcm(cycle, first_clash(peers, cycle));
    }
    return cycle;
}

static int by_period_and_time(const void *a, const void *b) {
    const GateInstant *one = a;
    const GateInstant *other = b;
    return one->period != other->period ? COMPARE(one->period, other->period)
                                        : COMPARE(one->time, other->time);
}

void peers_fold(const GatePeers *peers, Nanos cycle, Nanos origin, GateInstants *taken) {
    taken->count = 0;
    for (size_t i = 0; peers && i < peers->instants.count; i++) {
        GateInstant instant = peers->instants.items[i];
        Nanos period = gcd64(instant.period, cycle);
        VEC_PUSH(taken, (GateInstant){period, floor_mod(instant.time - origin, period)});
    }
    VEC_SORT(taken, by_period_and_time);
}

/* The index of the first instant that is not before `wanted`. */
static size_t first_from(const GateInstants *taken, GateInstant wanted) {
    size_t low = 0;
    for (size_t high = taken->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (by_period_and_time(&taken->items[middle], &wanted) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

bool instants_hold(const GateInstants *taken, Nanos time) {
    for (size_t first = 0; first < taken->count;) {
        Nanos period = taken->items[first].period;
        GateInstant wanted = {period, floor_mod(time, period)};
        size_t found = first_from(taken, wanted);
        if (found < taken->count && by_period_and_time(&taken->items[found], &wanted) == 0) {
            return true;
        }
        first = first_from(taken, (GateInstant){period, period});
    }
    return false;
}
