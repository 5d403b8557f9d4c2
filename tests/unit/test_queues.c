/* A port's queue holds, against a layout of every nanosecond of the hyper-cycle. */
#include "base/rng.h"
#include "schedule/timetable/queues.h"
#include "unit.h"

#include <string.h>

enum { CASES = 60, QUESTIONS = 30, HYPER_CYCLE = 1440, MOST_HOLDS = 150 };

static const Nanos CYCLES[] = {360, 480, 720, 1440};

static Nanos draw(Rng *rng, Nanos below) {
    return (Nanos)rng_below(rng, (uint64_t)below);
}

/* Over every repeat of both: how far past the request's start a hold that it meets ends. */
static Nanos overlap_by_layout(QueueHold hold, QueueRequest request, Nanos start) {
    Nanos most = 0;
    for (Nanos mine = start; mine < start + HYPER_CYCLE; mine += request.cycle) {
        for (Nanos theirs = hold.start - 2 * (Nanos)HYPER_CYCLE; theirs < mine + request.length;
             theirs += hold.cycle) {
            most = max64(most, theirs + hold.length - mine);
        }
    }
    return most;
}

static void overlaps_are_exact_among_few_holds_and_many(void) {
    Rng rng = {5};
    int counts[2] = {0, 0}; /* of requests that meet nothing, and something */
    for (int round = 0; round < CASES; round++) {
        Queues queues = {0};
        QueueHold holds[MOST_HOLDS];
        uint32_t count = (uint32_t)draw(&rng, MOST_HOLDS);
        Nanos kinds = 1 + draw(&rng, COUNT_OF(CYCLES));
        for (uint32_t i = 0; i < count; i++) {
            holds[i] = (QueueHold){draw(&rng, 1500) - 60,
                                   1 + draw(&rng, i % 50 ? 3 : 40),
                                   CYCLES[draw(&rng, kinds)],
                                   i,
                                   0,
                                   0};
            queues_add(&queues, (Priority)(i % 3), i % 2, holds[i]);
        }
        for (uint32_t i = 0; i < count; i += 7) {
            queues_remove(&queues, (Priority)(i % 3), i % 2, i, 0);
        }
        for (int question = 0; question < QUESTIONS; question++) {
            QueueRequest request = {0, question % 2, 1 + draw(&rng, 12), CYCLES[draw(&rng, 4)]};
            Nanos start = draw(&rng, HYPER_CYCLE);
            Nanos expected[PRIORITY_COUNT] = {0};
            for (uint32_t i = 0; i < count; i++) {
                if (i % 7 && (i % 2 || request.waits)) {
                    expected[i % 3] =
                        max64(expected[i % 3], overlap_by_layout(holds[i], request, start));
                }
            }
            int64_t work = 0;
            Nanos overlaps[PRIORITY_COUNT];
            queues_overlaps(&queues, request, start, UNLIMITED, overlaps, &work);
            CU_ASSERT(memcmp(overlaps, expected, sizeof expected) == 0);
            counts[expected[0] > 0]++;
        }
        queues_free(&queues);
    }
    CU_ASSERT(counts[0] > CASES && counts[1] > CASES);
}

UNIT_MAIN(TEST(overlaps_are_exact_among_few_holds_and_many))
