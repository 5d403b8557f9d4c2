/* sieve.c: spares the overlap check most pairs where a link has many different cycles.
 *
 * Two reservations can meet only if they overlap modulo every common divisor of their cycles. So
 * all are drawn on one circle, as long as the gcd of all cycles, and only those that overlap there
 * are compared. If they are still many, each heap is sifted by itself, with its own larger gcd. */
#include "verify/meetings.h"

#include <assert.h>

enum {
    FEW_CYCLES = 8,
    FEW_PAIRS = 16, /* for each reservation */
};

#define MOST_PAIRS INT64_C(250000000)

typedef struct {
    Nanos start; /* on the circle */
    const Reservation *reservation;
    bool is_other;
    size_t covered; /* how many of those that follow it, round the circle, start within it */
} Grain;

typedef struct {
    const Meetings *meetings;
    Nanos length;
    Grain *grains; /* sorted by start */
    size_t count;
} Sieve;

static size_t cycle_count(Reservations all) {
    size_t count = 0;
    for (size_t i = 0; i < all.count; i++) {
        count += i == 0 || all.items[i].cycle != all.items[i - 1].cycle;
    }
    return count;
}

static int compare_grains(const void *left, const void *right) {
    const Grain *a = left;
    const Grain *b = right;
    if (a->start != b->start) {
        return COMPARE(a->start, b->start);
    }
    return a->is_other != b->is_other ? COMPARE(a->is_other, b->is_other)
                                      : COMPARE(a->reservation, b->reservation);
}

static size_t count_covered(const Sieve *sieve, size_t index) {
    Nanos end = sieve->grains[index].start + sieve->grains[index].reservation->width;
    size_t low = 0;
    for (size_t high = sieve->count - 1; low < high;) {
        size_t middle = (low + high + 1) / 2;
        size_t at = index + middle;
        Nanos start = at < sieve->count ? sieve->grains[at].start
                                        : sieve->grains[at - sieve->count].start + sieve->length;
        if (start < end) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    return low;
}

/* Returns the number of pairs that overlap on the circle. */
static int64_t fill(Sieve *sieve) {
    const Meetings *meetings = sieve->meetings;
    for (size_t i = 0; i < sieve->count; i++) {
        bool is_other = i >= meetings->all.count;
        const Reservation *reservation =
            is_other ? &meetings->others.items[i - meetings->all.count] : &meetings->all.items[i];
        sieve->grains[i] = (Grain){.reservation = reservation, .is_other = is_other};
        sieve->length = gcd64(reservation->cycle, sieve->length);
    }
    for (size_t i = 0; i < sieve->count; i++) {
        sieve->grains[i].start = floor_mod(sieve->grains[i].reservation->start, sieve->length);
    }
    qsort(sieve->grains, sieve->count, sizeof(Grain), compare_grains);
    int64_t pairs = 0;
    for (size_t i = 0; i < sieve->count; i++) {
        sieve->grains[i].covered = count_covered(sieve, i);
        pairs += (int64_t)sieve->grains[i].covered;
    }
    return pairs;
}

/* Compares each grain with up to `most` that it covers. True if some meet. */
static bool compare_pairs(const Sieve *sieve, size_t most) {
    const Meetings *meetings = sieve->meetings;
    bool have_met = false;
    for (size_t i = 0; i < sieve->count; i++) {
        const Grain *holder = &sieve->grains[i];
        const Reservation *a = holder->reservation;
        for (size_t step = 1; step <= holder->covered && step <= most; step++) {
            const Grain *comer = &sieve->grains[(i + step) % sieve->count];
            const Reservation *b = comer->reservation;
            if ((!meetings->has_others || holder->is_other != comer->is_other) &&
                floor_mod(b->start - a->start, gcd64(a->cycle, b->cycle)) < a->width) {
                meetings->report(meetings->verifier, meetings->all.link, a, b);
                have_met = true;
                break;
            }
        }
    }
    return have_met;
}

/* A grain that no other covers, or `count`. */
static size_t first_of_a_heap(const Sieve *sieve) {
    assert(sieve->count > 0);
    size_t reach = 0; /* past the last grain that is covered, in the second round */
    for (size_t i = 0; i < 2 * sieve->count; i++) {
        if (i >= sieve->count && i >= reach) {
            return i - sieve->count;
        }
        size_t end = i + sieve->grains[i % sieve->count].covered + 1;
        reach = end > reach ? end : reach;
    }
    return sieve->count;
}

/* How many grains from `first` on hang together. */
static size_t heap_size(const Sieve *sieve, size_t first) {
    assert(sieve->count > 0);
    size_t size = 1;
    for (size_t i = 0; i < size; i++) {
        size_t end = i + sieve->grains[(first + i) % sieve->count].covered + 1;
        size = end > size ? end : size;
    }
    return size;
}

static void sift_heap(const Sieve *sieve, size_t first, size_t size) {
    ReservationVec sides[2] = {0};
    for (size_t i = first; i < first + size; i++) {
        const Grain *grain = &sieve->grains[i % sieve->count];
        VEC_PUSH(&sides[grain->is_other], *grain->reservation);
    }
    Meetings heap = *sieve->meetings;
    heap.all = sorted_reservations(heap.all.link, &sides[0]);
    heap.others = sorted_reservations(heap.all.link, &sides[1]);
    find_meetings(&heap);
    VEC_FREE(&sides[0]);
    VEC_FREE(&sides[1]);
}

static void sift_heaps(const Sieve *sieve, size_t first) {
    for (size_t at = first, size = 0; at < first + sieve->count; at += size) {
        size = heap_size(sieve, at);
        sift_heap(sieve, at, size);
    }
}

static void give_up(const Meetings *meetings, size_t count, size_t cycles) {
    Verifier *verifier = meetings->verifier;
    diag_error(verifier->diag, E_PLAN_TOO_MANY_CYCLES,
               verifier->problem->links[meetings->all.link].span,
               "`%s` cannot be checked: %zu windows with %zu different cycles need more than %lld "
               "comparisons",
               verifier_link(verifier, meetings->all.link), count, cycles, (long long)MOST_PAIRS);
    diag_help(verifier->diag, "use fewer different cycles on this link");
}

static void check_one_heap(const Sieve *sieve, int64_t pairs, size_t cycles) {
    int64_t lookups = (int64_t)(cycles * sieve->count / 2);
    if (min64(pairs, lookups) > MOST_PAIRS) {
        bool have_met = compare_pairs(sieve, FEW_PAIRS);
        if (!have_met) {
            give_up(sieve->meetings, sieve->count, cycles);
        }
    } else if (pairs < lookups) {
        compare_pairs(sieve, sieve->count);
    } else {
        find_meetings_by_cycle(sieve->meetings);
    }
}

void find_meetings(const Meetings *meetings) {
    size_t cycles = cycle_count(meetings->has_others ? meetings->others : meetings->all);
    size_t count = meetings->all.count + meetings->others.count;
    if (cycles <= FEW_CYCLES || count == 0) {
        find_meetings_by_cycle(meetings);
        return;
    }
    Sieve sieve = {meetings, 0, MEM_ARRAY(Grain, count), count};
    int64_t pairs = fill(&sieve);
    size_t first = pairs > FEW_PAIRS * (int64_t)count ? first_of_a_heap(&sieve) : count;
    if (first < count && heap_size(&sieve, first) < count) {
        sift_heaps(&sieve, first);
    } else {
        check_one_heap(&sieve, pairs, cycles);
    }
    free(sieve.grains);
}
