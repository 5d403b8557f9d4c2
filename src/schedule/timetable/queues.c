#include "schedule/timetable/queues.h"

#include "schedule/timetable/timeline.h"

#include <assert.h>
#include <string.h>

enum { FEW_HOLDS = 8 }; /* so many are looked at in the time of one binary search */

static void mark(PrioritySet *set, Priority priority, bool is_in) {
    *set = (PrioritySet)((*set & ~(1U << priority)) | (unsigned)is_in << priority);
}

static void update_sets(Queues *queues, Priority priority) {
    const uint32_t *counts = queues->counts[priority];
    mark(&queues->used, priority, counts[false] + counts[true] > 0);
    mark(&queues->waited_in, priority, counts[true] > 0);
}

/* The index of the first hold from `low` on that comes after that start of that cycle. */
static size_t first_after(const QueueHolds *holds, size_t low, Nanos cycle, Nanos start) {
    for (size_t high = holds->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        const QueueHold *hold = &holds->items[middle];
        if (hold->cycle < cycle || (hold->cycle == cycle && hold->start <= start)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

void queues_add(Queues *queues, Priority priority, bool waits, QueueHold hold) {
    QueueHolds *holds = &queues->holds[waits];
    hold.priority = priority;
    hold.start = floor_mod(hold.start, hold.cycle);
    size_t at = first_after(holds, 0, hold.cycle, hold.start);
    VEC_RESERVE(holds, holds->count + 1);
    memmove(holds->items + at + 1, holds->items + at, (holds->count++ - at) * sizeof hold);
    holds->items[at] = hold;
    queues->longest[waits] = max64(queues->longest[waits], hold.length);
    queues->counts[priority][waits]++;
    update_sets(queues, priority);
}

void queues_remove(Queues *queues, Priority priority, bool waits, FlowId flow, uint32_t hop) {
    QueueHolds *holds = &queues->holds[waits];
    assert(holds->count > 0);
    QueueHold *hold = &holds->items[holds->count - 1];
    while (hold->flow != flow || hold->hop != hop) {
        assert(hold > holds->items);
        hold--;
    }
    memmove(hold, hold + 1, (size_t)(holds->items + --holds->count - hold) * sizeof *hold);
    queues->counts[priority][waits]--;
    update_sets(queues, priority);
}

void queues_free(Queues *queues) {
    VEC_FREE(&queues->holds[false]);
    VEC_FREE(&queues->holds[true]);
}

/* The holds that a request must keep clear of, if they have its priority: those of frames that
 * wait, and if it waits itself then all. */
typedef struct {
    const QueueHold *waiting;
    const QueueHold *passing;
    size_t waiting_count;
    size_t count;
} Rivals;

static Rivals rivals_of(const Queues *queues, QueueRequest request) {
    const QueueHolds *holds = queues->holds;
    return (Rivals){holds[true].items, holds[false].items, holds[true].count,
                    holds[true].count + (request.waits ? holds[false].count : 0)};
}

static const QueueHold *rival(const Rivals *rivals, size_t index) {
    return index < rivals->waiting_count ? &rivals->waiting[index]
                                         : &rivals->passing[index - rivals->waiting_count];
}

bool queues_narrow(const Queues *queues, QueueRequest request, Nanos tick, Interval *starts,
                   int64_t *work) {
    Rivals rivals = rivals_of(queues, request);
    Agreement found = {.run = *starts};
    for (size_t i = 0; found.agreed < rivals.count; i = i + 1 == rivals.count ? 0 : i + 1) {
        const QueueHold *hold = rival(&rivals, i);
        if (hold->priority != request.priority) {
            found.agreed++;
            continue;
        }
        Interval clear = {found.run.start, starts->end};
        Nanos period = gcd64(request.cycle, hold->cycle);
        ++*work;
        if (!window_narrow(hold->start, hold->length, period, request.length, tick, &clear) ||
            found.jumps == MOST_QUEUE_JUMPS) {
            return false;
        }
        agreement_add(&found, clear);
    }
    *starts = found.run;
    return starts->start < starts->end;
}

static Nanos overlap_with(const QueueHold *hold, QueueRequest request, Nanos start) {
    return window_overlap(hold->start, hold->length, gcd64(request.cycle, hold->cycle),
                          (Interval){start, start + request.length});
}

/* A question to queues_overlaps, and its answer so far. */
typedef struct {
    QueueRequest request;
    Nanos last; /* the last nanosecond that the request holds */
    Nanos *overlaps;
    int64_t work;
} Probe;

/* Takes in a hold that last began `age` before the request's last nanosecond. */
static inline void meet(Probe *probe, const QueueHold *hold, Nanos age) {
    Nanos *overlap = &probe->overlaps[hold->priority];
    *overlap = max64(*overlap, probe->request.length - 1 - age + hold->length);
    probe->work++;
}

/* For many holds of one cycle: looks only near each place where the request falls in that cycle. */
static void meet_nearby(Probe *probe, const QueueHolds *holds, size_t first, size_t end,
                        Nanos period, Nanos longest) {
    Nanos cycle = holds->items[first].cycle;
    for (Nanos last = floor_mod(probe->last, period); last < cycle; last += period) {
        size_t at = first_after(holds, first, cycle, last);
        for (size_t seen = first; seen < end; seen++) {
            at = (at == first ? end : at) - 1;
            const QueueHold *hold = &holds->items[at];
            Nanos age = last - hold->start + (last < hold->start ? cycle : 0);
            meet(probe, hold, age);
            if (age >= probe->request.length + longest) {
                break;
            }
        }
    }
}

/* Takes in the holds from `first` on that have its cycle, and returns the index after them. */
static size_t meet_cycle(Probe *probe, const QueueHolds *holds, size_t first, Nanos longest) {
    const QueueHold *items = holds->items;
    Nanos cycle = items[first].cycle;
    Nanos period = gcd64(probe->request.cycle, cycle);
    size_t many = first + FEW_HOLDS * (size_t)(period == cycle ? 1 : cycle / period);
    if (many < holds->count && items[many].cycle == cycle) {
        size_t end = first_after(holds, many, cycle, cycle);
        meet_nearby(probe, holds, first, end, period, longest);
        return end;
    }
    Nanos last = floor_mod(probe->last, period);
    size_t at = first;
    for (; at < holds->count && items[at].cycle == cycle; at++) {
        Nanos age = last - (items[at].start < period ? items[at].start : items[at].start % period);
        meet(probe, &items[at], age < 0 ? age + period : age);
    }
    return at;
}

void queues_overlaps(const Queues *queues, QueueRequest request, Nanos start, Nanos longest_cycle,
                     Nanos overlaps[PRIORITY_COUNT], int64_t *work) {
    memset(overlaps, 0, PRIORITY_COUNT * sizeof *overlaps);
    Probe probe = {request, start + request.length - 1, overlaps, 0};
    for (int waits = !request.waits; waits <= 1; waits++) {
        const QueueHolds *holds = &queues->holds[waits];
        for (size_t at = 0; at < holds->count && holds->items[at].cycle <= longest_cycle;) {
            at = meet_cycle(&probe, holds, at, queues->longest[waits]);
        }
    }
    *work += probe.work;
}

void queues_blockers(const Queues *queues, QueueRequest request, Nanos start, IdVec *blockers) {
    Rivals rivals = rivals_of(queues, request);
    for (size_t i = 0; i < rivals.count; i++) {
        if (rival(&rivals, i)->priority == request.priority &&
            overlap_with(rival(&rivals, i), request, start) > 0) {
            VEC_PUSH(blockers, rival(&rivals, i)->flow);
        }
    }
}
