#include "schedule/timetable/queues.h"

#include "schedule/timetable/timeline.h"

#include <assert.h>

static void mark(PrioritySet *set, Priority priority, bool is_in) {
    *set = (PrioritySet)((*set & ~(1U << priority)) | (unsigned)is_in << priority);
}

static void update_sets(Queues *queues, Priority priority) {
    const QueueHolds *holds = queues->holds[priority];
    mark(&queues->used, priority, holds[false].count + holds[true].count > 0);
    mark(&queues->waited_in, priority, holds[true].count > 0);
}

void queues_add(Queues *queues, Priority priority, bool waits, QueueHold hold) {
    VEC_PUSH(&queues->holds[priority][waits], hold);
    update_sets(queues, priority);
}

void queues_remove(Queues *queues, Priority priority, bool waits, FlowId flow, uint32_t hop) {
    QueueHolds *holds = &queues->holds[priority][waits];
    assert(holds->count > 0);
    QueueHold *hold = &holds->items[holds->count - 1];
    while (hold->flow != flow || hold->hop != hop) {
        assert(hold > holds->items);
        hold--;
    }
    *hold = holds->items[--holds->count];
    update_sets(queues, priority);
}

void queues_free(Queues *queues) {
    for (size_t priority = 0; priority < PRIORITY_COUNT; priority++) {
        VEC_FREE(&queues->holds[priority][false]);
        VEC_FREE(&queues->holds[priority][true]);
    }
}

/* The holds that a request must keep clear of: those of frames that wait, and if it waits itself
 * then all. */
typedef struct {
    const QueueHold *waiting;
    const QueueHold *passing;
    size_t waiting_count;
    size_t count;
} Rivals;

static Rivals rivals_of(const Queues *queues, QueueRequest request) {
    const QueueHolds *holds = queues->holds[request.priority];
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

Nanos queues_overlap(const Queues *queues, QueueRequest request, Nanos start, Nanos longest_cycle,
                     Nanos enough, int64_t *work) {
    Rivals rivals = rivals_of(queues, request);
    Nanos overlap = 0;
    size_t seen = 0;
    for (; seen < rivals.count && overlap <= enough; seen++) {
        if (rival(&rivals, seen)->cycle <= longest_cycle) {
            overlap = max64(overlap, overlap_with(rival(&rivals, seen), request, start));
        }
    }
    *work += (int64_t)seen;
    return overlap;
}

void queues_blockers(const Queues *queues, QueueRequest request, Nanos start, IdVec *blockers) {
    Rivals rivals = rivals_of(queues, request);
    for (size_t i = 0; i < rivals.count; i++) {
        if (overlap_with(rival(&rivals, i), request, start) > 0) {
            VEC_PUSH(blockers, rival(&rivals, i)->flow);
        }
    }
}
