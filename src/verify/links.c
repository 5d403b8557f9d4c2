/* links.c: regroups the flows' hops by link, and checks each link. */
#include "verify/verifier.h"

#include <string.h>

/* Links are checked in batches, so that only a small part of all hops is copied at a time. Threads
 * share the batches. */
enum { MOST_BATCHES = 8, LEAST_BATCH_SIZE = 1 << 15, FLOWS_AHEAD = 8 };

typedef struct {
    const PlanHop *hops;
    Nanos cycle;
    uint32_t hop_count;
    uint32_t owner;
} Departure;

typedef struct {
    const Verifier *verifier;
    Departure *departures; /* by cycle and phase: so they fill each link nearly in order */
    uint16_t *batches;     /* for each of them, a bit for each batch that it has a hop in */
    uint32_t count;
    size_t *sizes;     /* by link: its hops */
    size_t *next;      /* by link: where in its batch its next hop goes */
    uint8_t *batch_of; /* by link, rising */
    int64_t *highest;  /* as for verify_metric */
} Grouping;

static void cut_into_batches(Grouping *grouping, IdList sound) {
    const Verifier *verifier = grouping->verifier;
    size_t total = 0;
    for (uint32_t i = 0; i < sound.count; i++) {
        const PlanFlow *flow = &verifier->plan->flows[sound.ids[i]];
        for (uint32_t hop = 0; hop < plan_window_count(flow); hop++) {
            grouping->sizes[flow->hops[hop].link]++;
        }
        total += plan_window_count(flow);
    }
    size_t enough = total / MOST_BATCHES + LEAST_BATCH_SIZE;
    size_t size = 0;
    uint8_t batch = 0;
    for (LinkId link = 0; link < verifier->problem->link_count; link++) {
        if (size >= enough) {
            batch++;
            size = 0;
        }
        grouping->batch_of[link] = batch;
        size += grouping->sizes[link];
    }
}

static void list_departures(Grouping *grouping, IdList sound) {
    const PlanFlow *flows = grouping->verifier->plan->flows;
    /* For the sort, `width` carries the batches and `hop` the number of hops. */
    Reservation *order = MEM_ARRAY(Reservation, sound.count);
    for (uint32_t i = 0; i < sound.count; i++) {
        const PlanFlow *flow = &flows[sound.ids[i]];
        uint32_t batches = 0;
        for (uint32_t hop = 0; hop < flow->hop_count; hop++) {
            batches |= 1U << grouping->batch_of[flow->hops[hop].link];
        }
        order[i] = (Reservation){flow->hops[0].start, batches, plan_period(flow), sound.ids[i],
                                 plan_window_count(flow)};
    }
    sort_reservations(order, sound.count);
    for (uint32_t i = 0; i < sound.count; i++) {
        grouping->departures[i] =
            (Departure){flows[order[i].owner].hops, order[i].cycle, order[i].hop, order[i].owner};
        grouping->batches[i] = (uint16_t)order[i].width;
    }
    free(order);
}

static void prefetch(const Departure *departure) {
    enum { HOPS_IN_A_LINE = 2, MOST_HOPS = 48 };
    for (uint32_t i = 0; i < departure->hop_count && i < MOST_HOPS; i += HOPS_IN_A_LINE) {
        __builtin_prefetch(&departure->hops[i]);
    }
}

/* A counting sort. Afterwards `next` is where each link's hops end and the next link's begin. */
static void gather(Grouping *grouping, unsigned batch, Reservation *items) {
    Clocks clocks = clocks_of(grouping->verifier->problem);
    IdVec visiting = {0};
    for (uint32_t i = 0; i < grouping->count; i++) {
        if (grouping->batches[i] >> batch & 1) {
            VEC_PUSH(&visiting, i);
        }
    }
    for (size_t i = 0; i < visiting.count; i++) {
        if (i + FLOWS_AHEAD < visiting.count) {
            prefetch(&grouping->departures[visiting.items[i + FLOWS_AHEAD]]);
        }
        Departure flow = grouping->departures[visiting.items[i]];
        for (uint32_t h = 0; h < flow.hop_count; h++) {
            const PlanHop *hop = &flow.hops[h];
            if (grouping->batch_of[hop->link] == batch) {
                Nanos start = hop->start < flow.cycle ? hop->start : hop->start % flow.cycle;
                items[grouping->next[hop->link]++] =
                    (Reservation){start, stated_window(clocks, hop), flow.cycle, flow.owner, h};
            }
        }
    }
    VEC_FREE(&visiting);
}

static void verify_link(Verifier *verifier, Reservations all, int64_t *highest) {
    size_t before = verifier->diag->error_count;
    verify_port(verifier, all);
    size_t between = verifier->diag->error_count;
    verify_metric(verifier, all, highest);
    if (verifier->link_faults) {
        verifier->link_faults[all.link] =
            (LinkFaults){between > before, verifier->diag->error_count > between};
    }
}

static bool verify_batch(Verifier *verifier, void *context, size_t batch) {
    Grouping *grouping = context;
    uint32_t link_count = verifier->problem->link_count;
    size_t total = 0;
    for (LinkId link = 0; link < link_count; link++) {
        if (grouping->batch_of[link] == batch) {
            grouping->next[link] = total;
            total += grouping->sizes[link];
        }
    }
    Reservation *items = mem_resize(NULL, total, sizeof *items);
    gather(grouping, (unsigned)batch, items);
    for (LinkId link = 0; link < link_count; link++) {
        size_t count = grouping->sizes[link];
        if (grouping->batch_of[link] == batch && count > 0) {
            Reservation *first = items + grouping->next[link] - count;
            sort_reservations(first, count);
            verify_link(verifier, (Reservations){link, first, count}, grouping->highest);
        }
    }
    free(items);
    return true;
}

void verify_links(Verifier *verifier, IdList sound, int64_t *highest) {
    uint32_t link_count = verifier->problem->link_count;
    Arena arena = {0};
    Grouping grouping = {.verifier = verifier,
                         .departures = ARENA_ARRAY(&arena, Departure, sound.count),
                         .batches = ARENA_ARRAY(&arena, uint16_t, sound.count),
                         .count = sound.count,
                         .sizes = ARENA_ARRAY(&arena, size_t, link_count),
                         .next = ARENA_ARRAY(&arena, size_t, link_count),
                         .batch_of = ARENA_ARRAY(&arena, uint8_t, link_count)};
    grouping.highest = highest;
    cut_into_batches(&grouping, sound);
    list_departures(&grouping, sound);
    size_t batch_count = link_count > 0 ? grouping.batch_of[link_count - 1] + 1U : 0;
    if (highest || !verify_shared(verifier, batch_count, 1, verify_batch, &grouping)) {
        for (size_t batch = 0; batch < batch_count; batch++) {
            verify_batch(verifier, &grouping, batch);
        }
    }
    verify_staggered(verifier);
    arena_free(&arena);
}
