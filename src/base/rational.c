#include "base/rational.h"

#include <assert.h>

_Static_assert(sizeof(mp_limb_t) == sizeof(int64_t) && sizeof(long) == sizeof(int64_t),
               "a 64-bit term must fit one GMP limb, and a long");

static uint64_t magnitude(int64_t value) {
    return value < 0 ? -(uint64_t)value : (uint64_t)value;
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

Rat rat_ratio(int64_t num, int64_t den) {
    assert(den != 0);
    if (den == 1) {
        return rat(num);
    }
    int64_t common = (int64_t)common_factor(magnitude(num), magnitude(den));
    common = den < 0 ? -common : common;
    return common == 1 ? (Rat){.num = num, .den = den}
                       : (Rat){.num = num / common, .den = den / common};
}

mpq_srcptr rat_view(RatView *room, Rat a) {
    if (!a.den) {
        return a.big;
    }
    room->limbs[0] = magnitude(a.num);
    room->limbs[1] = (uint64_t)a.den;
    mpz_roinit_n(mpq_numref(room->value), &room->limbs[0], COMPARE(a.num, 0));
    mpz_roinit_n(mpq_denref(room->value), &room->limbs[1], 1);
    return room->value;
}

static void keep_term(mpz_ptr copy, mpz_srcptr term, Arena *arena) {
    size_t size = mpz_size(term);
    const mp_limb_t *limbs = ARENA_COPY(arena, mpz_limbs_read(term), size);
    mpz_roinit_n(copy, limbs, (mp_size_t)size * mpz_sgn(term));
}

Rat rat_keep(mpq_srcptr value, Arena *arena) {
    mpz_srcptr num = mpq_numref(value);
    mpz_srcptr den = mpq_denref(value);
    if (mpz_cmpabs_ui(num, INT64_MAX) <= 0 && mpz_fits_slong_p(den)) {
        return (Rat){.num = mpz_get_si(num), .den = mpz_get_si(den)};
    }
    mpq_ptr copy = arena_alloc(arena, 1, sizeof(mpq_t));
    keep_term(mpq_numref(copy), num, arena);
    keep_term(mpq_denref(copy), den, arena);
    return (Rat){.big = copy};
}

void rat_apply_into(mpq_ptr result, char op, Rat a, Rat b) {
    assert(op != '/' || rat_sign(b) != 0);
    RatView room_a;
    RatView room_b;
    (op == '+'   ? mpq_add
     : op == '-' ? mpq_sub
     : op == '*' ? mpq_mul
                 : mpq_div)(result, rat_view(&room_a, a), rat_view(&room_b, b));
}

void rat_floor_into(mpq_ptr result, Rat a) {
    RatView room;
    mpq_srcptr value = rat_view(&room, a);
    mpz_fdiv_q(mpq_numref(result), mpq_numref(value), mpq_denref(value));
    mpz_set_ui(mpq_denref(result), 1);
}

int rat_compare_any(Rat a, Rat b) {
    if (a.den && b.den) {
        return COMPARE((Wide)a.num * b.den, (Wide)b.num * a.den);
    }
    RatView room_a;
    RatView room_b;
    int order = mpq_cmp(rat_view(&room_a, a), rat_view(&room_b, b));
    return COMPARE(order, 0);
}

const char *rat_digits(Rat whole, Arena *arena) {
    RatView room;
    mpz_srcptr value = mpq_numref(rat_view(&room, whole));
    return mpz_get_str(ARENA_ARRAY(arena, char, mpz_sizeinbase(value, 10) + 2), 10, value);
}

double rat_approximate(Rat a) {
    return a.den ? (double)a.num / (double)a.den : mpq_get_d(a.big);
}
