/* cycles.c: the gate cycles onto which a port's list may be folded. */
#include "plan/gates/fold.h"

/* No number up to GATES_MAX_CYCLE has this many divisors, so only absurd ports lose any. */
enum { MOST_CYCLES = 1 << 14, MOST_TRIAL_DIVISIONS = 1 << 22 };

typedef struct {
    int64_t prime;
    int exponent;
} Factor;

typedef struct {
    VEC(Factor) factors; /* of the least common multiple so far */
    int64_t divisions;
} Multiple;

/* Divides the factor's prime out of `number`. */
static int64_t raise_factor(Factor *factor, int64_t number) {
    int exponent = 0;
    for (; number % factor->prime == 0; number /= factor->prime) {
        exponent++;
    }
    factor->exponent = (int)max64(factor->exponent, exponent);
    return number;
}

static int64_t add_factor(Multiple *multiple, int64_t prime, int64_t number) {
    Factor factor = {prime, 0};
    int64_t rest = raise_factor(&factor, number);
    VEC_PUSH(&multiple->factors, factor);
    return rest;
}

static void take_in(Multiple *multiple, int64_t number) {
    for (size_t i = 0; i < multiple->factors.count && number > 1; i++) {
        number = raise_factor(&multiple->factors.items[i], number);
        multiple->divisions++;
    }
    for (int64_t prime = 2; prime * prime <= number; prime++) {
        multiple->divisions++;
        if (number % prime == 0) {
            number = add_factor(multiple, prime, number);
        }
    }
    if (number > 1) {
        add_factor(multiple, number, number);
    }
}

static void multiply_by(GateCycles *cycles, Factor factor, Nanos longest) {
    size_t count = cycles->count;
    for (size_t i = 0; i < count && cycles->count < MOST_CYCLES; i++) {
        Nanos cycle = cycles->items[i];
        for (int power = 0; power < factor.exponent && cycle <= longest / factor.prime; power++) {
            cycle *= factor.prime;
            VEC_PUSH(cycles, cycle);
        }
    }
}

/* The divisors of `common` falling, and then the rest rising. */
static void put_in_order(GateCycles *cycles, Nanos common) {
    for (size_t i = 0; i < cycles->count; i++) {
        cycles->items[i] *= common % cycles->items[i] == 0 ? -1 : 1;
    }
    VEC_SORT(cycles, compare_int64);
    for (size_t i = 0; i < cycles->count; i++) {
        cycles->items[i] = llabs(cycles->items[i]);
    }
}

GateCycles cycles_of_port(const GateDemands *demands, Nanos common, const GateLimits *limits) {
    Multiple steps = {0};
    for (size_t i = 0; i < demands->count && steps.divisions < MOST_TRIAL_DIVISIONS; i++) {
        Nanos cycle = demands->items[i].cycle;
        if (i == 0 || cycle != demands->items[i - 1].cycle) {
            take_in(&steps, cycle / gcd64(cycle, limits->step));
        }
    }
    GateCycles cycles = {0};
    if (limits->step <= limits->max_cycle) {
        VEC_PUSH(&cycles, limits->step);
    }
    for (size_t i = 0; i < steps.factors.count; i++) {
        multiply_by(&cycles, steps.factors.items[i], limits->max_cycle);
    }
    VEC_FREE(&steps.factors);
    put_in_order(&cycles, common);
    return cycles;
}
