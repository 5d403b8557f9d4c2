/* fold.c: lays the demands of a port on one gate cycle. */
#include "plan/gates/fold.h"

enum { FEWEST_FOR_RADIX_SORT = 64 };

static int by_cycle_and_start(const void *a, const void *b) {
    const GateDemand *one = a;
    const GateDemand *other = b;
    if (one->cycle != other->cycle) {
        return COMPARE(one->cycle, other->cycle);
    }
    int kind = COMPARE(one->priority * 2 + one->waits, other->priority * 2 + other->waits);
    return kind ? kind : COMPARE(one->open.start, other->open.start);
}

static bool continues(const GateDemand *last, const GateDemand *next) {
    return !last->waits && !next->waits && last->cycle == next->cycle &&
           last->priority == next->priority && next->open.start <= last->open.end;
}

bool demands_have_waits(const GateDemand *demands, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (demands[i].waits) {
            return true;
        }
    }
    return false;
}

GateDemands demands_joined(const GateDemand *demands, size_t count) {
    GateDemands all = {0};
    VEC_RESERVE(&all, count);
    for (size_t i = 0; i < count; i++) {
        GateDemand demand = demands[i];
        Nanos laps = demand.open.start - floor_mod(demand.open.start, demand.cycle);
        demand.open = (Interval){demand.open.start - laps, demand.open.end - laps};
        demand.shut_from = demand.waits ? demand.shut_from - laps : demand.open.start;
        VEC_PUSH(&all, demand);
    }
    VEC_SORT(&all, by_cycle_and_start);
    all.count = 0;
    for (size_t i = 0; i < count; i++) {
        if (all.count > 0 && continues(&all.items[all.count - 1], &all.items[i])) {
            Interval *open = &all.items[all.count - 1].open;
            open->end = max64(open->end, all.items[i].open.end);
        } else {
            all.items[all.count++] = all.items[i];
        }
    }
    return all;
}

static Nanos round_down(Nanos time, Nanos step) {
    return step == 1 ? time : floor_div(time, step) * step;
}

/* The need starts less than a cycle off the line. One across its end becomes two. */
static void add_need(Fold *fold, GateNeed need) {
    Nanos length = min64(need.end - need.start, fold->cycle);
    if (need.start < 0 || need.start >= fold->cycle) {
        need.start = floor_mod(need.start, fold->cycle);
    }
    need.end = min64(need.start + length, fold->cycle);
    if (length > 0) {
        VEC_PUSH(&fold->needs, need);
    }
    if (need.start + length > fold->cycle) {
        VEC_PUSH(&fold->needs,
                 (GateNeed){0, need.start + length - fold->cycle, 0, need.priority, need.is_shut});
    }
}

/* The part of the overrun that no guard band covers. The gate of a frame that passes simply opens
 * early. Before one that waits, all gates are shut for an entry of their own. */
static Nanos lead_before(const GateLimits *limits, bool waits, Nanos start, Nanos opening) {
    Nanos uncovered = limits->overrun - limits->guard;
    if (uncovered <= 0) {
        return 0;
    }
    return waits ? max64(round_up(uncovered, limits->step), limits->min_interval)
                 : opening - round_down(start - uncovered, limits->step);
}

/* On the gate cycle, a demand comes again after the greatest common divisor of the two cycles. */
static void add_needs(Fold *fold, const GateDemand *demand, Nanos period) {
    Nanos step = fold->limits.step;
    Nanos length = demand->open.end - demand->open.start;
    for (Nanos start = floor_mod(demand->open.start - fold->origin, period); start < fold->cycle;
         start += period) {
        Nanos opening = demand->waits ? round_up(start, step) : round_down(start, step);
        Nanos lead = lead_before(&fold->limits, demand->waits, start, opening);
        Nanos end = max64(round_up(start + length, step), opening + fold->limits.min_opening);
        add_need(fold, (GateNeed){opening, end, lead, demand->priority, false});
        if (demand->waits) {
            Nanos shut = round_down(start - (demand->open.start - demand->shut_from), step);
            add_need(fold, (GateNeed){shut, opening, 0, demand->priority, true});
        }
    }
}

static int by_start(const void *a, const void *b) {
    return COMPARE(((const GateNeed *)a)->start, ((const GateNeed *)b)->start);
}

/* A byte of the start at a time: most of a fold's time would otherwise go to qsort. */
static void sort_needs(Fold *fold) {
    size_t count = fold->needs.count;
    if (count < FEWEST_FOR_RADIX_SORT) {
        VEC_SORT(&fold->needs, by_start);
        return;
    }
    VEC_RESERVE(&fold->spare_needs, count);
    fold->spare_needs.count = count;
    for (int shift = 0; fold->cycle >> shift; shift += 8) {
        size_t places[UINT8_MAX + 2] = {0};
        const GateNeeds from = fold->needs;
        for (size_t i = 0; i < count; i++) {
            places[(from.items[i].start >> shift & UINT8_MAX) + 1]++;
        }
        for (int byte = 1; byte <= UINT8_MAX; byte++) {
            places[byte] += places[byte - 1];
        }
        fold->needs = fold->spare_needs;
        for (size_t i = 0; i < count; i++) {
            fold->needs.items[places[from.items[i].start >> shift & UINT8_MAX]++] = from.items[i];
        }
        fold->spare_needs = from;
    }
}

/* A gate switches between a need to be open and one to be shut. */
static bool find_switches(Fold *fold) {
    GateNeed last[PRIORITY_COUNT] = {0};
    fold->switches.count = 0;
    for (size_t i = 0; i < fold->needs.count; i++) {
        GateNeed need = fold->needs.items[i];
        GateNeed *before = &last[need.priority];
        if (before->end > 0 && before->is_shut != need.is_shut) {
            if (before->end > need.start) {
                return false;
            }
            VEC_PUSH(&fold->switches, (Border){before->end, need.start});
        }
        need.end = max64(need.end, before->end);
        *before = need;
    }
    return true;
}

static void end_gaps_by(Fold *fold, Nanos time) {
    for (; fold->gaps.count > 0; fold->gaps.count--) {
        Gap *last = &fold->gaps.items[fold->gaps.count - 1];
        last->end = min64(last->end, time);
        if (last->end - last->start >= fold->limits.min_interval) {
            break;
        }
    }
}

/* An opening that would be too short lasts longer, and a gap that would be too short is none. */
static void find_gaps(Fold *fold) {
    Nanos least = fold->limits.min_interval;
    Nanos busy_until = 0;
    Nanos earliest = 0; /* a lead that begins before the line takes from its end */
    fold->gaps.count = 0;
    for (size_t i = 0; i < fold->needs.count; i++) {
        const GateNeed *need = &fold->needs.items[i];
        if (need->is_shut) {
            continue;
        }
        Nanos start = min64(need->start - need->lead, fold->cycle - least);
        earliest = min64(earliest, start);
        end_gaps_by(fold, start);
        if (start - busy_until >= least) {
            VEC_PUSH(&fold->gaps, (Gap){.start = busy_until, .end = start});
            busy_until = start + least;
        }
        busy_until = max64(busy_until, max64(need->end, least));
    }
    if (fold->cycle - busy_until >= least) {
        VEC_PUSH(&fold->gaps, (Gap){.start = busy_until, .end = fold->cycle});
    }
    if (earliest < 0) {
        end_gaps_by(fold, fold->cycle + min64(earliest, -least));
    }
}

bool fold_demands(Fold *fold, const GateDemands *demands, Nanos cycle, Nanos origin) {
    fold->cycle = cycle;
    fold->origin = origin;
    fold->needs.count = 0;
    peers_fold(fold->limits.peers, cycle, origin, &fold->taken);
    Nanos period = 0;
    for (size_t i = 0; i < demands->count; i++) {
        const GateDemand *demand = &demands->items[i];
        if (i == 0 || demand->cycle != demand[-1].cycle) {
            period = gcd64(demand->cycle, cycle);
        }
        add_needs(fold, demand, period);
    }
    sort_needs(fold);
    if (!find_switches(fold)) {
        return false;
    }
    find_gaps(fold);
    return true;
}

void fold_free(Fold *fold) {
    VEC_FREE(&fold->taken);
    VEC_FREE(&fold->needs);
    VEC_FREE(&fold->spare_needs);
    VEC_FREE(&fold->switches);
    VEC_FREE(&fold->gaps);
    VEC_FREE(&fold->borders);
    VEC_FREE(&fold->entries);
}
