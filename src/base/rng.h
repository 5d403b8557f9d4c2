/* rng.h: SplitMix64 random numbers, the same on every platform. Any state is a valid seed.
 * Specs draw from this sequence, so it must never change. */
#pragma once

#include "base/arith.h"

typedef struct {
    uint64_t state;
} Rng;

/* A bijection that scatters neighbouring values; also serves as a hash. */
static inline uint64_t mix64(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

static inline uint64_t rng_next(Rng *rng) {
    rng->state += UINT64_C(0x9e3779b97f4a7c15);
    return mix64(rng->state);
}

/* In [0, bound), for a bound in 1..2^63. */
static inline uint64_t rng_below(Rng *rng, uint64_t bound) {
    return (uint64_t)(((Wide)rng_next(rng) * bound) >> 64);
}
