/* overlap.c: no two reservations of a link may ever meet.
 *
 * Over time, the starts of two flows come to lie at every distance that is congruent to theirs
 * modulo the gcd of their cycles. So for each pair of cycles, the reservations of one are drawn as
 * arcs on a circle of that length, and those of the other are looked up by bisection. With k
 * different cycles that takes O(k n log n), whatever the hyper-cycle and the tick. */
#include "verify/meetings.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>

typedef struct Arc Arc;
struct Arc {
    Nanos start; /* below the circle's length */
    Nanos end;   /* not wrapped */
    const Reservation *reservation;
    const Arc *furthest; /* of this arc and those before it, the one that ends last */
};

typedef struct {
    Nanos length;
    Arc *arcs; /* sorted by start; at least one */
    size_t count;
} Circle;

static int compare_arcs(const void *left, const void *right) {
    const Arc *a = left;
    const Arc *b = right;
    return a->start != b->start ? COMPARE(a->start, b->start)
                                : COMPARE(a->reservation, b->reservation);
}

/* Draws reservations of one cycle, a multiple of `length`. */
static void draw(Circle *circle, const Reservation *items, Nanos length) {
    bool is_folded = length < items[0].cycle;
    Arc *arcs = circle->arcs;
    circle->length = length;
    for (size_t i = 0; i < circle->count; i++) {
        Nanos start = is_folded ? items[i].start % length : items[i].start;
        arcs[i] = (Arc){start, start + items[i].width, &items[i], NULL};
    }
    if (is_folded) {
        qsort(arcs, circle->count, sizeof *arcs, compare_arcs);
    }
    const Arc *furthest = arcs;
    for (size_t i = 0; i < circle->count; i++) {
        furthest = arcs[i].end > furthest->end ? &arcs[i] : furthest;
        arcs[i].furthest = furthest;
    }
}

/* An arc over `point`: one of the first `before`, or one that comes round the circle's end. */
static const Arc *covering(const Circle *circle, size_t before, Nanos point) {
    if (before > 0 && circle->arcs[before - 1].furthest->end > point) {
        return circle->arcs[before - 1].furthest;
    }
    const Arc *last = circle->arcs[circle->count - 1].furthest;
    return last->end - circle->length > point ? last : NULL;
}

static size_t count_before(const Circle *circle, Nanos point) {
    size_t low = 0;
    for (size_t size = circle->count; size > 1; size -= size / 2) {
        low += circle->arcs[low + size / 2].start < point ? size / 2 : 0;
    }
    return low + (circle->arcs[low].start < point);
}

/* The x in [0, modulus) with value * x = 1, for coprime arguments. */
static int64_t inverse(int64_t value, int64_t modulus) {
    int64_t rests[2] = {modulus, value % modulus};
    int64_t factors[2] = {0, 1};
    int last = 1;
    for (; rests[last] != 0; last = !last) {
        int64_t quotient = rests[!last] / rests[last];
        rests[!last] -= quotient * rests[last];
        factors[!last] -= quotient * factors[last];
    }
    return floor_mod(factors[!last], modulus);
}

/* An instant at which `comer` starts while `holder` has the link, by the Chinese remainders. */
static Wide meeting_time(const Reservation *holder, const Reservation *comer) {
    Nanos period = gcd64(holder->cycle, comer->cycle);
    assert(period > 0);
    Nanos depth = floor_mod(comer->start - holder->start, period);
    int64_t modulus = holder->cycle / period;
    int64_t steps = floor_mod((holder->start + depth - comer->start) / period, modulus);
    Wide cycles = (Wide)steps * inverse(comer->cycle / period, modulus) % modulus;
    return comer->start + cycles * comer->cycle;
}

/* Cycles with a small gcd can first meet beyond 64 bits. */
Shown show_meeting_time(const Reservation *holder, const Reservation *comer) {
    Wide time = meeting_time(holder, comer);
    if (time <= INT64_MAX) {
        return show_time((Nanos)time);
    }
    Shown shown;
    snprintf(shown.text, sizeof shown.text, "%" PRId64 ".%09" PRId64 "s",
             (int64_t)(time / NANOS_PER_SECOND), (int64_t)(time % NANOS_PER_SECOND));
    return shown;
}

typedef struct {
    Verifier *verifier;
    LinkId link;
    MeetingReport *report;
    Circle circle;
} OverlapSearch;

static void look_up(OverlapSearch *search, const Reservation *guest) {
    assert(search->circle.length > 0);
    const Circle *circle = &search->circle;
    Nanos point = guest->start % circle->length;
    size_t before = count_before(circle, point);
    const Arc *holder = covering(circle, before, point);
    bool goes_round = before == circle->count;
    const Arc *next = &circle->arcs[goes_round ? 0 : before];
    if (holder) {
        search->report(search->verifier, search->link, holder->reservation, guest);
    } else if (next->start + (goes_round ? circle->length : 0) < point + guest->width) {
        search->report(search->verifier, search->link, guest, next->reservation);
    }
}

/* The circle holds `own`, which are of one cycle. */
static void look_up_all(OverlapSearch *search, const Reservation *own, const Reservation *guests,
                        size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || guests[i].cycle != guests[i - 1].cycle) {
            Nanos period = gcd64(guests[i].cycle, own->cycle);
            if (period != search->circle.length) {
                draw(&search->circle, own, period);
            }
        }
        look_up(search, &guests[i]);
    }
}

static void find_among(Verifier *verifier, Reservations all, MeetingReport *report) {
    OverlapSearch search = {
        verifier, all.link, report, {.arcs = mem_resize(NULL, all.count + 1, sizeof(Arc))}};
    Circle *circle = &search.circle;
    for (size_t first = 0; first < all.count; first += circle->count) {
        const Reservation *own = &all.items[first];
        circle->count = same_cycle_count(all, first);
        draw(circle, own, own->cycle);
        for (size_t i = 0; i < circle->count; i++) {
            const Arc *holder = covering(circle, i, own[i].start);
            if (holder) {
                report(verifier, all.link, holder->reservation, &own[i]);
            }
        }
        look_up_all(&search, own, own + circle->count, all.count - first - circle->count);
    }
    free(circle->arcs);
}

static void find_between(Verifier *verifier, Reservations all, Reservations others,
                         MeetingReport *report) {
    OverlapSearch search = {
        verifier, all.link, report, {.arcs = mem_resize(NULL, others.count + 1, sizeof(Arc))}};
    for (size_t first = 0; first < others.count; first += search.circle.count) {
        search.circle.count = same_cycle_count(others, first);
        search.circle.length = 0;
        look_up_all(&search, &others.items[first], all.items, all.count);
    }
    free(search.circle.arcs);
}

void find_meetings_by_cycle(const Meetings *meetings) {
    if (meetings->has_others) {
        find_between(meetings->verifier, meetings->all, meetings->others, meetings->report);
    } else {
        find_among(meetings->verifier, meetings->all, meetings->report);
    }
}
