/* overlap.c: no two reservations of a link may ever meet.
 *
 * Over time, the starts of two flows come to lie at every distance that is congruent to theirs
 * modulo the gcd of their cycles. So for each pair of cycles, the reservations of one are drawn as
 * arcs on a circle of that length, and those of the other are looked up by bisection. With k
 * different cycles that takes O(k n log n), whatever the hyper-cycle and the tick. */
#include "plan/verify/verifier.h"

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
static Shown show_instant(Wide time) {
    if (time <= INT64_MAX) {
        return show_time((Nanos)time);
    }
    Shown shown;
    snprintf(shown.text, sizeof shown.text, "%" PRId64 ".%09" PRId64 "s",
             (int64_t)(time / NANOS_PER_SECOND), (int64_t)(time % NANOS_PER_SECOND));
    return shown;
}

static void describe(Verifier *verifier, Span span, const Reservation *reservation) {
    diag_note(verifier->diag, span, "`%s` holds the link from %s for %s, every %s",
              verifier->plan->flows[reservation->owner].name, show_time(reservation->start).text,
              show_time(reservation->width).text, show_time(reservation->cycle).text);
}

static void report(Verifier *verifier, LinkId link, const Reservation *holder,
                   const Reservation *comer) {
    const PlanFlow *first = &verifier->plan->flows[holder->owner];
    const PlanFlow *second = &verifier->plan->flows[comer->owner];
    Span holder_span = at_hop(verifier, first, holder->hop, NULL);
    diag_error(verifier->diag, E_PLAN_OVERLAP, at_hop(verifier, second, comer->hop, NULL),
               "flows `%s` and `%s` overlap on `%s` at %s", first->name, second->name,
               verifier_link(verifier, link), show_instant(meeting_time(holder, comer)).text);
    describe(verifier, NO_SPAN, comer);
    describe(verifier, holder_span, holder);
}

static void look_up(Verifier *verifier, LinkId link, const Circle *circle,
                    const Reservation *guest) {
    Nanos point = guest->start % circle->length;
    size_t before = count_before(circle, point);
    const Arc *holder = covering(circle, before, point);
    bool goes_round = before == circle->count;
    const Arc *next = &circle->arcs[goes_round ? 0 : before];
    if (holder) {
        report(verifier, link, holder->reservation, guest);
    } else if (next->start + (goes_round ? circle->length : 0) < point + guest->width) {
        report(verifier, link, guest, next->reservation);
    }
}

void verify_no_overlap(Verifier *verifier, Reservations all) {
    Circle circle = {.arcs = mem_resize(NULL, all.count, sizeof(Arc))};
    for (size_t first = 0; first < all.count; first += circle.count) {
        const Reservation *own = &all.items[first];
        circle.count = same_cycle_count(all, first);
        draw(&circle, own, own->cycle);
        for (size_t i = 0; i < circle.count; i++) {
            const Arc *holder = covering(&circle, i, own[i].start);
            if (holder) {
                report(verifier, all.link, holder->reservation, &own[i]);
            }
        }
        for (size_t i = first + circle.count; i < all.count; i++) {
            const Reservation *guest = &all.items[i];
            if (guest->cycle != guest[-1].cycle) {
                Nanos period = gcd64(guest->cycle, own->cycle);
                if (period != circle.length) {
                    draw(&circle, own, period);
                }
            }
            look_up(verifier, all.link, &circle, guest);
        }
    }
    free(circle.arcs);
}
