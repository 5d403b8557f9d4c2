/* Rationals against GMP, and operations on curves against their pointwise definitions. */
#include "base/rng.h"
#include "calculus/curves/algebra.h"
#include "calculus/curves/deviation.h"
#include "unit.h"

enum { ROUNDS = 60, PERIOD = 12, HORIZON = 60, FAMILY_SIZE = 30 };

static int64_t awkward_integer(Rng *rng) {
    static const int64_t edges[] = {1, -1, 6, INT64_MAX, INT64_MIN, INT64_MAX / 3, 1000000007};
    int64_t value = edges[rng_below(rng, COUNT_OF(edges))];
    return rng_below(rng, 3) ? value : (int64_t)(rng_next(rng) | 1);
}

static bool is_same_number(Rat value, mpq_srcptr expected) {
    if (!value.den) {
        return mpq_equal(value.big, expected);
    }
    return mpz_cmp_si(mpq_numref(expected), value.num) == 0 &&
           mpz_cmp_si(mpq_denref(expected), value.den) == 0;
}

static void follow_gmp(Workspace *w, void *context) {
    Rng *rng = context;
    Rat (*const ours[])(Workspace *, Rat, Rat) = {rat_add, rat_sub, rat_mul, rat_div};
    void (*const theirs[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul, mpq_div};
    mpq_t expected;
    mpq_t operand;
    mpq_inits(expected, operand, NULL);
    Rat value = rat(0);
    for (int step = 0; step < 8; step++) {
        int64_t whole = awkward_integer(rng);
        mpq_set_si(operand, whole, 1);
        int order = mpq_cmp(expected, operand);
        CU_ASSERT_EQUAL(rat_compare(value, rat(whole)), COMPARE(order, 0));
        CU_ASSERT_EQUAL(rat_equal(value, rat(whole)), order == 0);
        size_t operation = rng_below(rng, COUNT_OF(ours));
        value = ours[operation](w, value, rat(whole));
        theirs[operation](expected, expected, operand);
        CU_ASSERT(is_same_number(value, expected));
        mpz_fdiv_q(mpq_numref(operand), mpq_numref(expected), mpq_denref(expected));
        CU_ASSERT(is_same_number(rat_floor(w, value), operand));
        mpz_cdiv_q(mpq_numref(operand), mpq_numref(expected), mpq_denref(expected));
        CU_ASSERT(is_same_number(rat_ceil(w, value), operand));
    }
    mpq_clears(expected, operand, NULL);
}

/* It never falls, and has jumps, flats and a stretch before it repeats. */
static Curve random_curve(Workspace *w, Rng *rng) {
    Curve curve = {0};
    Piece piece = {rat(0), rat(0), rat(0)};
    int64_t from = (int64_t)rng_below(rng, PERIOD);
    for (int64_t x = 0; x < from + PERIOD; x += 1 + (int64_t)rng_below(rng, 4)) {
        Rat y = rat_add(w, piece_at(w, &piece, rat(x)), rat(rng_below(rng, 4) == 0));
        piece = (Piece){rat(x), y, rat_div(w, rat((int64_t)rng_below(rng, 4)), rat(3))};
        curve_push(w, &curve, piece);
    }
    Rat rise = rat_sub(w, piece_at(w, &piece, rat(from + PERIOD)), curve_at(w, &curve, rat(from)));
    curve_repeat(w, &curve, rat(from), PERIOD, rise);
    return curve;
}

static Curve unrolled_member(Workspace *w, const void *context, size_t index, Rat until) {
    return curve_unroll(w, (const Curve *)context + index, until);
}

static void compare_envelopes(Workspace *w, void *context) {
    Curve curves[FAMILY_SIZE];
    for (size_t i = 0; i < FAMILY_SIZE; i++) {
        curves[i] = random_curve(w, context);
    }
    Family family = {unrolled_member, curves, FAMILY_SIZE};
    Curve lower = family_envelope(w, &family, LOWER, rat(HORIZON));
    Curve upper = family_envelope(w, &family, UPPER, rat(HORIZON));
    for (int64_t sevenths = 0; sevenths < 7 * HORIZON; sevenths++) {
        Rat x = rat_div(w, rat(sevenths), rat(7));
        Rat least = curve_at(w, &curves[0], x);
        Rat most = least;
        for (size_t i = 1; i < FAMILY_SIZE; i++) {
            least = rat_min(least, curve_at(w, &curves[i], x));
            most = rat_max(most, curve_at(w, &curves[i], x));
        }
        CU_ASSERT(rat_equal(curve_at(w, &lower, x), least));
        CU_ASSERT(rat_equal(curve_at(w, &upper, x), most));
    }
}

static void compare_inverses(Workspace *w, void *context) {
    Curve curve = random_curve(w, context);
    Rat tiny = rat_div(w, rat(1), rat(1000));
    for (int64_t thirds = 1; thirds < HORIZON; thirds++) {
        Rat level = rat_div(w, rat(thirds), rat(3));
        for (int past = 0; past < 2; past++) {
            Rat time = rat(0);
            bool found = curve_reaches(w, &curve, level, past, &time);
            Rat after = found ? rat_add(w, time, tiny) : rat(1000 * HORIZON);
            CU_ASSERT_EQUAL(rat_compare(curve_at(w, &curve, after), level) >= past, found);
            if (found && rat_sign(time)) {
                CU_ASSERT(rat_compare(curve_at(w, &curve, rat_sub(w, time, tiny)), level) < past);
            }
        }
    }
}

/* The service pauses at level 2 from time 2 to 7. */
static void wait_at_a_flat(Workspace *w, void *context) {
    (void)context;
    Curve service = curve_line(w, rat(0), rat(1));
    curve_push(w, &service, (Piece){rat(2), rat(2), rat(0)});
    curve_push(w, &service, (Piece){rat(7), rat(2), rat(1)});
    Curve fits = curve_line(w, rat(2), rat(0));
    Curve trickles = curve_line(w, rat(2), rat_div(w, rat(1), rat(1000)));
    CU_ASSERT(rat_equal(horizontal_deviation(w, &fits, &service, rat(20)).value, rat(2)));
    CU_ASSERT(rat_equal(horizontal_deviation(w, &trickles, &service, rat(20)).value, rat(7)));
}

static void unroll_too_far(Workspace *w, void *context) {
    Curve curve = random_curve(w, context);
    curve_unroll(w, &curve, rat(MAX_CURVE_PIECES * PERIOD));
}

static void run_rounds(Calculation *calculation) {
    Rng rng = {1};
    for (int round = 0; round < ROUNDS; round++) {
        CU_ASSERT(workspace_run(calculation, &rng));
    }
}

static void rationals_equal_gmp_across_64_bits(void) {
    run_rounds(follow_gmp);
}

static void envelopes_are_pointwise_extremes(void) {
    run_rounds(compare_envelopes);
}

static void reaching_a_level_inverts_the_curve(void) {
    run_rounds(compare_inverses);
}

static void a_trickle_beyond_a_flat_waits_for_its_end(void) {
    CU_ASSERT(workspace_run(wait_at_a_flat, NULL));
}

static void a_task_past_a_limit_is_abandoned(void) {
    Rng rng = {1};
    CU_ASSERT_FALSE(workspace_run(unroll_too_far, &rng));
}

UNIT_MAIN(TEST(rationals_equal_gmp_across_64_bits), TEST(envelopes_are_pointwise_extremes),
          TEST(reaching_a_level_inverts_the_curve), TEST(a_trickle_beyond_a_flat_waits_for_its_end),
          TEST(a_task_past_a_limit_is_abandoned))
