/* links.c: regroups the flows' hops by link, and checks each link. */
#include "plan/verify/verifier.h"

static int compare_reservations(const void *left, const void *right) {
    const Reservation *a = left;
    const Reservation *b = right;
    return a->cycle != b->cycle   ? COMPARE(a->cycle, b->cycle)
           : a->start != b->start ? COMPARE(a->start, b->start)
                                  : COMPARE(a->owner, b->owner);
}

/* A counting sort. Afterwards ends[link] is where the link's hops end and the next link's begin. */
static Reservation *group_by_link(const Verifier *verifier, IdList sound, size_t *ends) {
    const PlanFlow *flows = verifier->plan->flows;
    for (uint32_t i = 0; i < sound.count; i++) {
        const PlanFlow *flow = &flows[sound.ids[i]];
        for (uint32_t hop = 0; hop < flow->hop_count; hop++) {
            ends[flow->hops[hop].link]++;
        }
    }
    size_t total = 0;
    for (LinkId link = 0; link < verifier->problem->link_count; link++) {
        total += ends[link];
        ends[link] = total - ends[link];
    }
    Reservation *items = MEM_ARRAY(Reservation, total);
    for (uint32_t i = 0; i < sound.count; i++) {
        const PlanFlow *flow = &flows[sound.ids[i]];
        for (uint32_t h = 0; h < flow->hop_count; h++) {
            const PlanHop *hop = &flow->hops[h];
            items[ends[hop->link]++] = (Reservation){hop->start % flow->cycle,
                                                     round_up(hop->length, verifier->problem->tick),
                                                     flow->cycle, sound.ids[i], h};
        }
    }
    return items;
}

void verify_links(Verifier *verifier, IdList sound, int64_t *highest) {
    size_t *ends = MEM_ARRAY(size_t, verifier->problem->link_count);
    Reservation *items = group_by_link(verifier, sound, ends);
    size_t first = 0;
    for (LinkId link = 0; link < verifier->problem->link_count; first = ends[link++]) {
        Reservations all = {link, items + first, ends[link] - first};
        if (all.count > 0) {
            qsort(items + first, all.count, sizeof *items, compare_reservations);
            verify_no_overlap(verifier, all);
            verify_metric(verifier, all, highest);
        }
    }
    free(items);
    free(ends);
}
