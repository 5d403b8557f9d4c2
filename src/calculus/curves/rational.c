#include "calculus/curves/rational.h"

_Static_assert(sizeof(mp_limb_t) == sizeof(int64_t), "a 64-bit term must fit one GMP limb");

/* What an operation costs, in the workspace's steps. */
enum { FRACTION_STEPS = 3, BIG_STEPS = 20, LIMB_STEPS = 8 };

/* Room to show a small number to GMP without allocating. */
typedef struct {
    mpq_t value;
    mp_limb_t limbs[2];
} View;

static uint64_t magnitude(int64_t value) {
    return value < 0 ? -(uint64_t)value : (uint64_t)value;
}

static mpq_srcptr view(View *room, Rat a) {
    if (!a.den) {
        return a.big;
    }
    room->limbs[0] = magnitude(a.num);
    room->limbs[1] = (uint64_t)a.den;
    mpz_roinit_n(mpq_numref(room->value), &room->limbs[0], COMPARE(a.num, 0));
    mpz_roinit_n(mpq_denref(room->value), &room->limbs[1], 1);
    return room->value;
}

static void keep_term(Workspace *w, mpz_ptr copy, mpz_srcptr term) {
    size_t size = mpz_size(term);
    const mp_limb_t *limbs = ARENA_COPY(&w->numbers, mpz_limbs_read(term), size);
    mpz_roinit_n(copy, limbs, (mp_size_t)size * mpz_sgn(term));
    workspace_charge(w, size * LIMB_STEPS);
}

static Rat keep_scratch(Workspace *w) {
    mpz_srcptr num = mpq_numref(w->scratch);
    mpz_srcptr den = mpq_denref(w->scratch);
    workspace_charge(w, BIG_STEPS);
    if (mpz_fits_slong_p(num) && mpz_fits_slong_p(den)) {
        return (Rat){.num = mpz_get_si(num), .den = mpz_get_si(den)};
    }
    workspace_require(w, w->numbers.reserved <= MAX_NUMBER_BYTES);
    mpq_ptr copy = arena_alloc(&w->numbers, 1, sizeof(mpq_t));
    keep_term(w, mpq_numref(copy), num);
    keep_term(w, mpq_denref(copy), den);
    return (Rat){.big = copy, .den = 0};
}

typedef void Operation(mpq_ptr result, mpq_srcptr a, mpq_srcptr b);

static Rat with_gmp(Workspace *w, Operation *operation, Rat a, Rat b) {
    View room_a;
    View room_b;
    operation(w->scratch, view(&room_a, a), view(&room_b, b));
    return keep_scratch(w);
}

/* After one division, shifts do the rest sooner than more divisions would. `den` is not 0. */
static uint64_t common_factor(uint64_t num, uint64_t den) {
    uint64_t rest = num % den;
    if (rest == 0) {
        return den;
    }
    int twos = __builtin_ctzll(rest | den);
    for (den >>= __builtin_ctzll(den); rest != 0;) {
        rest >>= __builtin_ctzll(rest);
        uint64_t least = rest < den ? rest : den;
        rest = rest + den - 2 * least;
        den = least;
    }
    return den << twos;
}

/* Puts num / den in lowest terms, unless a term is past 64 bits. */
static bool reduce(Workspace *w, Wide num, Wide den, Rat *result) {
    if (num < -INT64_MAX || num > INT64_MAX || den < -INT64_MAX || den > INT64_MAX) {
        return false;
    }
    workspace_charge(w, FRACTION_STEPS);
    int64_t common = (int64_t)common_factor(magnitude((int64_t)num), magnitude((int64_t)den));
    common = den < 0 ? -common : common;
    if (common == 1) {
        *result = (Rat){.num = (int64_t)num, .den = (int64_t)den};
        return true;
    }
    *result = (Rat){.num = (int64_t)num / common, .den = (int64_t)den / common};
    return true;
}

static bool both_small(Rat a, Rat b) {
    return a.den && b.den;
}

Rat rat_add_any(Workspace *w, Rat a, Rat b) {
    Rat sum;
    bool fits = both_small(a, b) &&
                reduce(w, (Wide)a.num * b.den + (Wide)b.num * a.den, (Wide)a.den * b.den, &sum);
    return fits ? sum : with_gmp(w, mpq_add, a, b);
}

Rat rat_sub_any(Workspace *w, Rat a, Rat b) {
    Rat rest;
    bool fits = both_small(a, b) &&
                reduce(w, (Wide)a.num * b.den - (Wide)b.num * a.den, (Wide)a.den * b.den, &rest);
    return fits ? rest : with_gmp(w, mpq_sub, a, b);
}

Rat rat_mul_any(Workspace *w, Rat a, Rat b) {
    Rat product;
    bool fits = both_small(a, b) && reduce(w, (Wide)a.num * b.num, (Wide)a.den * b.den, &product);
    return fits ? product : with_gmp(w, mpq_mul, a, b);
}

Rat rat_div(Workspace *w, Rat a, Rat b) {
    Rat ratio;
    bool fits = both_small(a, b) && reduce(w, (Wide)a.num * b.den, (Wide)a.den * b.num, &ratio);
    return fits ? ratio : with_gmp(w, mpq_div, a, b);
}

int rat_compare_any(Rat a, Rat b) {
    if (both_small(a, b)) {
        return COMPARE((Wide)a.num * b.den, (Wide)b.num * a.den);
    }
    View room_a;
    View room_b;
    int order = mpq_cmp(view(&room_a, a), view(&room_b, b));
    return COMPARE(order, 0);
}

Rat rat_floor(Workspace *w, Rat a) {
    if (a.den) {
        return rat(floor_div(a.num, a.den));
    }
    mpz_fdiv_q(mpq_numref(w->scratch), mpq_numref(a.big), mpq_denref(a.big));
    mpz_set_ui(mpq_denref(w->scratch), 1);
    return keep_scratch(w);
}

Rat rat_ceil(Workspace *w, Rat a) {
    Rat below = rat_floor(w, a);
    return rat_equal(below, a) ? a : rat_add(w, below, rat(1));
}

Rat rat_mod(Workspace *w, Rat a, Rat modulus) {
    return rat_sub(w, a, rat_mul(w, rat_floor(w, rat_div(w, a, modulus)), modulus));
}

const char *rat_digits(Rat whole, Arena *arena) {
    View room;
    mpz_srcptr value = mpq_numref(view(&room, whole));
    return mpz_get_str(ARENA_ARRAY(arena, char, mpz_sizeinbase(value, 10) + 2), 10, value);
}

double rat_approximate(Rat a) {
    return a.den ? (double)a.num / (double)a.den : mpq_get_d(a.big);
}
