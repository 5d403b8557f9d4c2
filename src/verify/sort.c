/* sort.c: puts the reservations of one link in order of cycle and start. */
#include "verify/verifier.h"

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
