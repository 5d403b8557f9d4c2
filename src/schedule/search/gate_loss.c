#include "schedule/search/gate_loss.h"

#include <math.h>

enum { WORK_TO_FIT_A_DEMAND = 256 };

static int64_t window_count(const GateDemands *demands, Nanos period) {
    int64_t count = 0;
    for (size_t i = 0; i < demands->count; i++) {
        count += period / gcd64(period, demands->items[i].cycle);
    }
    return count;
}

bool gate_loss_choose_period(GateLoss *port, Timetable *timetable, LinkId link) {
    const Problem *problem = timetable->problem;
    port->period = 0;
    if (!gates_port_is_limited(&problem->links[link])) {
        return false;
    }
    GateDemands demands = {0};
    limits_gate_demands(timetable, link, &demands);
    timetable->work += WORK_TO_FIT_A_DEMAND * (int64_t)demands.count;
    GateLimits limits = gates_limits(problem, link);
    Arena scratch = {0};
    GateList list = {0};
    if (demands.count > 0 && gates_fit(&limits, demands.items, demands.count, &scratch, &list) &&
        window_count(&demands, list.cycle) <= MOST_FOLDED_WINDOWS) {
        port->period = list.cycle;
        port->most_gaps = (size_t)max64(1, min64(limits.max_entries / 2, limits.max_openings));
    }
    arena_free(&scratch);
    VEC_FREE(&demands);
    return port->period > 0 && list.is_shortened;
}

static int by_start(const void *a, const void *b) {
    return COMPARE(((const Interval *)a)->start, ((const Interval *)b)->start);
}

/* The gaps round the circle between the `open` times, which start within the period. */
static void list_gaps(Intervals *open, Nanos period, Intervals *gaps) {
    gaps->count = 0;
    VEC_SORT(open, by_start);
    Nanos reach = open->items[0].end;
    for (size_t i = 0; i < open->count; i++) {
        reach = max64(reach, open->items[i].end - period);
    }
    for (size_t i = 1; i <= open->count; i++) {
        bool is_last = i == open->count;
        Nanos next = is_last ? open->items[0].start + period : open->items[i].start;
        if (next > reach) {
            VEC_PUSH(gaps, (Interval){reach, next});
        }
        reach = is_last ? reach : max64(reach, open->items[i].end);
    }
}

static double share_of(const GateDemand *demand) {
    return (double)(demand->open.end - demand->open.start) / (double)demand->cycle;
}

void gate_loss_measure(GateLoss *port, Timetable *timetable, LinkId link) {
    GateDemands demands = {0};
    limits_gate_demands(timetable, link, &demands);
    Intervals *open = &port->scratch;
    open->count = port->gaps.count = 0;
    port->open = 0;
    for (const GateDemand *demand = demands.items; demand < demands.items + demands.count;
         demand++) {
        port->open += share_of(demand);
        Nanos every = gcd64(port->period, demand->cycle);
        Nanos length = demand->open.end - demand->open.start;
        for (Nanos start = floor_mod(demand->open.start, every); start < port->period;
             start += every) {
            VEC_PUSH(open, (Interval){start, start + length});
        }
    }
    if (open->count > 0) {
        list_gaps(open, port->period, &port->gaps);
    } else if (port->period > 0) {
        VEC_PUSH(&port->gaps, (Interval){0, port->period});
    }
    timetable->work += 8 * (int64_t)(demands.count + open->count);
    VEC_FREE(&demands);
}

/* Notes what the demand's windows leave of a gap. */
static void cut_gap(GateLoss *port, Interval gap, const GateDemand *added) {
    Nanos every = gcd64(port->period, added->cycle);
    Nanos length = added->open.end - added->open.start;
    Nanos start = gap.start - floor_mod(gap.start - added->open.start, every);
    for (; start < gap.end && length < every; start += every) {
        Nanos left = min64(gap.end, start + every) - max64(gap.start, start + length);
        if (left > 0) {
            VEC_PUSH(&port->lengths, left);
        }
    }
}

/* Reorders `lengths` so that the `count` largest come first. */
static void select_largest(Nanos *lengths, size_t size, size_t count) {
    for (size_t low = 0; low < count && count < size;) {
        Nanos pivot = lengths[low + (size - low) / 2];
        size_t larger = low;
        size_t smaller = size;
        for (size_t i = low; i < smaller;) {
            Nanos length = lengths[i];
            size_t *side = length > pivot ? &larger : &smaller;
            if (length == pivot) {
                i++;
                continue;
            }
            size_t place = length > pivot ? (*side)++ : --*side;
            lengths[i] = lengths[place];
            lengths[place] = length;
            i += length > pivot;
        }
        low = count > larger ? smaller : low;
        size = count > larger ? size : larger;
    }
}

double gate_loss_share(GateLoss *port, const GateDemand *added, int64_t *work) {
    if (port->period == 0) {
        return fmin(1, port->open + (added ? share_of(added) : 0));
    }
    port->lengths.count = 0;
    for (size_t i = 0; i < port->gaps.count; i++) {
        Interval gap = port->gaps.items[i];
        if (added) {
            cut_gap(port, gap, added);
        } else {
            VEC_PUSH(&port->lengths, gap.end - gap.start);
        }
    }
    size_t count = port->lengths.count;
    select_largest(port->lengths.items, count, port->most_gaps);
    double left = 0;
    for (size_t i = 0; i < count; i++) {
        left += (double)port->lengths.items[i] * (i < port->most_gaps ? 1 : LOST_GAP_WORTH);
    }
    *work += 2 * (int64_t)count + 1;
    return 1 - left / (double)port->period;
}

void gate_loss_free(GateLoss *port) {
    VEC_FREE(&port->gaps);
    VEC_FREE(&port->scratch);
    VEC_FREE(&port->lengths);
}
