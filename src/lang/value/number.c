#include "lang/value/number.h"

#include "base/rng.h"
#include "lang/limits.h"

#include <gmp.h>
#include <string.h>

_Static_assert(sizeof(long) == sizeof(int64_t), "GMP's long must hold 64 bits");

enum { SHOWN_PLACES = 15, SHOWN_DIGITS = 30 };

/* A GMP rational whose limbs lie in an arena, for reading only. */
struct BigNumber {
    mpq_t value;
};

static void load(mpq_t target, Number number) {
    mpq_init(target);
    if (number_is_big(number)) {
        mpq_set(target, number.big->value);
    } else {
        mpq_set_si(target, number.numerator, (unsigned long)number.denominator);
    }
}

static void freeze(Arena *arena, mpz_t target, const mpz_t value) {
    size_t size = mpz_size(value);
    const mp_limb_t *limbs = ARENA_COPY(arena, mpz_limbs_read(value), size);
    mpz_roinit_n(target, limbs, mpz_sgn(value) * (mp_size_t)size);
}

/* Releases `value`. */
static bool store(Arena *arena, mpq_t value, Number *result) {
    size_t above = mpz_sizeinbase(mpq_numref(value), 2);
    size_t below = mpz_sizeinbase(mpq_denref(value), 2);
    bool fits = above <= MAX_NUMBER_BITS && below <= MAX_NUMBER_BITS;
    if (above < 64 && below < 64) {
        *result = (Number){.numerator = mpz_get_si(mpq_numref(value)),
                           .denominator = mpz_get_si(mpq_denref(value))};
    } else if (fits) {
        BigNumber *big = ARENA_NEW(arena, BigNumber);
        freeze(arena, mpq_numref(big->value), mpq_numref(value));
        freeze(arena, mpq_denref(big->value), mpq_denref(value));
        *result = (Number){.big = big};
    }
    mpq_clear(value);
    return fits;
}

Number number_ratio(int64_t numerator, int64_t denominator) {
    if (denominator == 1 || numerator == 0) {
        return number_whole(numerator);
    }
    int64_t common = gcd64(numerator < 0 ? -numerator : numerator, denominator);
    return (Number){.numerator = numerator / common, .denominator = denominator / common};
}

static bool apply_small(char op, Number a, Number b, Number *result) {
    Wide above = (Wide)a.numerator * (op == '*' ? b.numerator : b.denominator);
    Wide below = (Wide)a.denominator * (op == '/' ? b.numerator : b.denominator);
    if (op == '+' || op == '-') {
        above += (Wide)(op == '+' ? b.numerator : -b.numerator) * a.denominator;
    }
    if (below < 0) {
        above = -above;
        below = -below;
    }
    if (above > INT64_MAX || above < -INT64_MAX || below > INT64_MAX) {
        return false;
    }
    *result = number_ratio((int64_t)above, (int64_t)below);
    return true;
}

bool number_apply(Arena *arena, char op, Number a, Number b, Number *result) {
    if (!number_is_big(a) && !number_is_big(b) && apply_small(op, a, b, result)) {
        return true;
    }
    mpq_t left;
    mpq_t right;
    load(left, a);
    load(right, b);
    (op == '+' ? mpq_add : op == '-' ? mpq_sub : op == '*' ? mpq_mul : mpq_div)(left, left, right);
    mpq_clear(right);
    return store(arena, left, result);
}

static bool from_few_digits(const char *digits, int64_t exponent, Number *result) {
    int64_t value = 0;
    int64_t divisor = 1;
    bool fits = true;
    for (; *digits && fits; digits++) {
        fits = checked_mul(value, 10, &value) && checked_add(value, *digits - '0', &value);
    }
    int64_t *scaled = exponent < 0 ? &divisor : &value;
    for (int64_t left = exponent < 0 ? -exponent : exponent; left > 0 && fits; left--) {
        fits = checked_mul(*scaled, 10, scaled);
    }
    if (fits) {
        *result = number_ratio(value, divisor);
    }
    return fits;
}

bool number_from_digits(Arena *arena, const char *digits, int64_t exponent, Number *result) {
    if (exponent > MAX_NUMBER_BITS || exponent < -MAX_NUMBER_BITS) {
        return false;
    }
    if (from_few_digits(digits, exponent, result)) {
        return true;
    }
    mpq_t value;
    mpq_init(value);
    mpz_set_str(mpq_numref(value), digits, 10);
    mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)(exponent < 0 ? -exponent : exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
    mpq_canonicalize(value);
    return store(arena, value, result);
}

Number number_floor(Arena *arena, Number number) {
    if (!number_is_big(number)) {
        return number_whole(floor_div(number.numerator, number.denominator));
    }
    mpq_t whole;
    mpq_init(whole);
    mpz_fdiv_q(mpq_numref(whole), mpq_numref(number.big->value), mpq_denref(number.big->value));
    store(arena, whole, &number);
    return number;
}

bool number_is_whole(Number number) {
    return number_is_big(number) ? mpz_cmp_ui(mpq_denref(number.big->value), 1) == 0
                                 : number.denominator == 1;
}

int number_compare(Number a, Number b) {
    if (!number_is_big(a) && !number_is_big(b)) {
        return COMPARE((Wide)a.numerator * b.denominator, (Wide)b.numerator * a.denominator);
    }
    mpq_t left;
    mpq_t right;
    load(left, a);
    load(right, b);
    int order = mpq_cmp(left, right);
    mpq_clears(left, right, NULL);
    return COMPARE(order, 0);
}

int64_t number_cost(Number number) {
    enum { FRACTION = 2, LONG_FRACTION = 20, BIG = 40, EACH_WORD = 8 };
    if (number_is_big(number)) {
        size_t bits = mpz_sizeinbase(mpq_numref(number.big->value), 2) +
                      mpz_sizeinbase(mpq_denref(number.big->value), 2);
        return BIG + EACH_WORD * (int64_t)(bits / 64);
    }
    if (number.numerator > INT32_MAX || number.numerator < -INT32_MAX ||
        number.denominator > INT32_MAX) {
        return number.denominator == 1 ? FRACTION : LONG_FRACTION;
    }
    return number.denominator == 1 ? 0 : FRACTION;
}

uint64_t number_hash(Number number) {
    if (!number_is_big(number)) {
        return mix64((uint64_t)number.numerator) + (uint64_t)number.denominator;
    }
    const unsigned long prime = (1UL << 61) - 1;
    return mix64(mpz_fdiv_ui(mpq_numref(number.big->value), prime)) +
           mpz_fdiv_ui(mpq_denref(number.big->value), prime);
}

/* Writes the digits of a number times 10^SHOWN_PLACES, and returns whether that was exact. */
static bool scaled_digits(Number number, char *digits, size_t size) {
    mpq_t value;
    mpz_t scaled;
    load(value, number);
    mpz_init(scaled);
    mpz_ui_pow_ui(scaled, 10, SHOWN_PLACES);
    mpz_mul(scaled, scaled, mpq_numref(value));
    mpz_abs(scaled, scaled);
    bool exact = mpz_divisible_p(scaled, mpq_denref(value));
    mpz_tdiv_q(scaled, scaled, mpq_denref(value));
    gmp_snprintf(digits, size, "%0*Zd", SHOWN_PLACES + 1, scaled);
    mpz_clear(scaled);
    mpq_clear(value);
    return exact;
}

const char *number_show(Arena *arena, Number number) {
    char digits[MAX_NUMBER_BITS / 3 + SHOWN_PLACES + 2];
    bool exact = scaled_digits(number, digits, sizeof digits);
    const char *sign = number_sign(number) < 0 ? "-" : "";
    int whole = (int)strlen(digits) - SHOWN_PLACES;
    if (whole > SHOWN_DIGITS) {
        return arena_printf(arena, "about %s%c.%.2se%d", sign, digits[0], digits + 1, whole - 1);
    }
    int places = SHOWN_PLACES;
    while (exact && places > 0 && digits[whole + places - 1] == '0') {
        places--;
    }
    return arena_printf(arena, "%s%.*s%s%.*s%s", sign, whole, digits, places ? "." : "", places,
                        digits + whole, exact ? "" : "...");
}
