/* links.c: regroups the flows' hops by link, and checks each link. */
#include "plan/verify/verifier.h"

#include <string.h>

static inline bool is_before(const Reservation *a, const Reservation *b) {
    return a->cycle != b->cycle ? a->cycle < b->cycle : a->start < b->start;
}

/* A stable merge sort that takes linear time where the items are nearly in order; qsort would be
 * half of the verifier's time. `spare` has room for half of them. */
static void sort(Reservation *items, size_t count, Reservation *spare) {
    enum { SHORT_RUN = 12 };
    if (count <= SHORT_RUN) {
        for (size_t i = 1; i < count; i++) {
            Reservation item = items[i];
            size_t at = i;
            for (; at > 0 && is_before(&item, &items[at - 1]); at--) {
                items[at] = items[at - 1];
            }
            items[at] = item;
        }
        return;
    }
    size_t half = count / 2;
    sort(items, half, spare);
    sort(items + half, count - half, spare);
    size_t settled = half;
    while (settled > 0 && is_before(&items[half], &items[settled - 1])) {
        settled--;
    }
    memcpy(spare, items + settled, (half - settled) * sizeof *items);
    for (size_t left = 0, right = half, at = settled; left < half - settled; at++) {
        bool takes_right = right < count && is_before(&items[right], &spare[left]);
        items[at] = takes_right ? items[right++] : spare[left++];
    }
}

void sort_reservations(Reservation *items, size_t count) {
    Reservation *spare = mem_resize(NULL, count / 2 + 1, sizeof *spare);
    sort(items, count, spare);
    free(spare);
}

/* The first hops of the flows, sorted. Taken in this order, they fill each link nearly in order. */
static Reservation *departures(const Plan *plan, IdList sound) {
    Reservation *items = MEM_ARRAY(Reservation, sound.count);
    for (uint32_t i = 0; i < sound.count; i++) {
        const PlanFlow *flow = &plan->flows[sound.ids[i]];
        items[i] = (Reservation){
            .start = flow->hops[0].start, .cycle = flow->cycle, .owner = sound.ids[i]};
    }
    sort_reservations(items, sound.count);
    return items;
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
    Reservation *items = mem_resize(NULL, total + 1, sizeof *items);
    Reservation *order = departures(verifier->plan, sound);
    for (uint32_t i = 0; i < sound.count; i++) {
        const PlanFlow *flow = &flows[order[i].owner];
        for (uint32_t h = 0; h < flow->hop_count; h++) {
            const PlanHop *hop = &flow->hops[h];
            Nanos start = hop->start < flow->cycle ? hop->start : hop->start % flow->cycle;
            Nanos width = stated_window(clocks_of(verifier->problem), hop);
            items[ends[hop->link]++] = (Reservation){start, width, flow->cycle, order[i].owner, h};
        }
    }
    free(order);
    return items;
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

void verify_links(Verifier *verifier, IdList sound, int64_t *highest) {
    size_t *ends = MEM_ARRAY(size_t, verifier->problem->link_count);
    Reservation *items = group_by_link(verifier, sound, ends);
    size_t first = 0;
    for (LinkId link = 0; link < verifier->problem->link_count; first = ends[link++]) {
        Reservations all = {link, items + first, ends[link] - first};
        if (all.count > 0) {
            sort_reservations(items + first, all.count);
            verify_link(verifier, all, highest);
        }
    }
    free(items);
    free(ends);
}
