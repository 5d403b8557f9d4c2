/* The verifier's search for overlaps among many different cycles, against a test of every pair. */
#include "unit.h"

#include "base/rng.h"
#include "net/timing.h"
#include "verify/meetings.h"

static size_t reported;

static bool collide(const Reservation *a, const Reservation *b) {
    return windows_collide(a->start, a->width, b->start, b->width, gcd64(a->cycle, b->cycle));
}

static void note_meeting(Verifier *verifier, LinkId link, const Reservation *holder,
                         const Reservation *comer) {
    (void)verifier;
    (void)link;
    CU_ASSERT(holder->owner != comer->owner && collide(holder, comer));
    reported++;
}

static bool collides_with_any(const Reservation *one, const ReservationVec *all) {
    bool collides = false;
    for (size_t i = 0; i < all->count; i++) {
        collides |= collide(one, &all->items[i]);
    }
    return collides;
}

/* Each residue of a short base has cycles with a factor of their own, so that heaps form. */
static Reservation draw(Rng *rng, Nanos base, uint32_t owner) {
    static const Nanos factors[] = {1024, 729, 625, 1};
    Nanos residue = (Nanos)rng_below(rng, (uint64_t)base);
    Nanos turns = factors[residue * 4 / base] * (1 + (Nanos)rng_below(rng, 40));
    Nanos widest = rng_below(rng, 200) == 0 ? 2 * base : 2;
    Nanos width = min64(1 + (Nanos)rng_below(rng, (uint64_t)widest), turns * base);
    return (Reservation){residue + base * (Nanos)rng_below(rng, (uint64_t)turns), width,
                         turns * base, owner, 0};
}

/* Returns whether there is a meeting. Only the last one drawn can have any. */
static bool check_case(uint64_t seed, bool has_others) {
    Rng rng = {seed};
    Nanos base = 4 << rng_below(&rng, 8);
    ReservationVec sides[2] = {0};
    bool has_meeting = false;
    for (uint32_t i = 0; i < 400 && !has_meeting; i++) {
        Reservation next = draw(&rng, base, i);
        size_t side = has_others ? i % 2 : 0;
        bool collides = collides_with_any(&next, &sides[has_others ? !side : 0]);
        has_meeting = collides && i > 380 && seed % 2;
        if (!collides || has_meeting) {
            VEC_PUSH(&sides[side], next);
        }
    }
    reported = 0;
    find_meetings(&(Meetings){NULL, note_meeting, sorted_reservations(0, &sides[0]), has_others,
                              sorted_reservations(0, &sides[1])});
    CU_ASSERT_EQUAL(reported > 0, has_meeting);
    VEC_FREE(&sides[0]);
    VEC_FREE(&sides[1]);
    return has_meeting;
}

static void the_sieve_lets_no_meeting_through(void) {
    int tally[2] = {0};
    for (uint64_t seed = 0; seed < 240; seed++) {
        tally[check_case(seed, seed % 4 >= 2)]++;
    }
    CU_ASSERT(tally[false] > 80 && tally[true] > 80);
}

UNIT_MAIN(TEST(the_sieve_lets_no_meeting_through))
