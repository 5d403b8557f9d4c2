#include "lang/value/number.h"

#include "base/rng.h"
#include "lang/limits.h"

#include <string.h>

enum { SHOWN_PLACES = 15, SHOWN_DIGITS = 30 };

/* Releases `value`. */
static bool store(Arena *arena, mpq_t value, Rat *result) {
    bool fits = mpz_sizeinbase(mpq_numref(value), 2) <= MAX_NUMBER_BITS &&
                mpz_sizeinbase(mpq_denref(value), 2) <= MAX_NUMBER_BITS;
    if (fits) {
        *result = rat_keep(value, arena);
    }
    mpq_clear(value);
    return fits;
}

bool number_apply(Arena *arena, char op, Rat a, Rat b, Rat *result) {
    if (rat_apply_small(op, a, b, result)) {
        return true;
    }
    mpq_t value;
    mpq_init(value);
    rat_apply_into(value, op, a, b);
    return store(arena, value, result);
}

static bool from_few_digits(const char *digits, int64_t exponent, Rat *result) {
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
        *result = rat_ratio(value, divisor);
    }
    return fits;
}

bool number_from_digits(Arena *arena, const char *digits, int64_t exponent, Rat *result) {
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

Rat number_floor(Arena *arena, Rat number) {
    if (!rat_is_big(number)) {
        return rat(floor_div(number.num, number.den));
    }
    mpq_t whole;
    mpq_init(whole);
    rat_floor_into(whole, number);
    store(arena, whole, &number);
    return number;
}

int64_t number_cost(Rat number) {
    enum { FRACTION = 2, LONG_FRACTION = 20, BIG = 40, EACH_WORD = 8 };
    if (rat_is_big(number)) {
        size_t bits =
            mpz_sizeinbase(mpq_numref(number.big), 2) + mpz_sizeinbase(mpq_denref(number.big), 2);
        return BIG + EACH_WORD * (int64_t)(bits / 64);
    }
    if (number.num > INT32_MAX || number.num < -INT32_MAX || number.den > INT32_MAX) {
        return number.den == 1 ? FRACTION : LONG_FRACTION;
    }
    return number.den == 1 ? 0 : FRACTION;
}

uint64_t number_hash(Rat number) {
    if (!rat_is_big(number)) {
        return mix64((uint64_t)number.num) + (uint64_t)number.den;
    }
    const unsigned long prime = (1UL << 61) - 1;
    return mix64(mpz_fdiv_ui(mpq_numref(number.big), prime)) +
           mpz_fdiv_ui(mpq_denref(number.big), prime);
}

/* Writes the digits of a number times 10^SHOWN_PLACES, and returns whether that was exact. */
static bool scaled_digits(Rat number, char *digits, size_t size) {
    RatView room;
    mpq_srcptr value = rat_view(&room, number);
    mpz_t scaled;
    mpz_init(scaled);
    mpz_ui_pow_ui(scaled, 10, SHOWN_PLACES);
    mpz_mul(scaled, scaled, mpq_numref(value));
    mpz_abs(scaled, scaled);
    bool exact = mpz_divisible_p(scaled, mpq_denref(value));
    mpz_tdiv_q(scaled, scaled, mpq_denref(value));
    gmp_snprintf(digits, size, "%0*Zd", SHOWN_PLACES + 1, scaled);
    mpz_clear(scaled);
    return exact;
}

const char *number_show(Arena *arena, Rat number) {
    char digits[MAX_NUMBER_BITS / 3 + SHOWN_PLACES + 2];
    bool exact = scaled_digits(number, digits, sizeof digits);
    const char *sign = rat_sign(number) < 0 ? "-" : "";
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
