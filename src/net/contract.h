/* contract.h: what the talker of a flow without windows promises, as one token bucket. It is what
 * an asynchronous shaper is set to. Sizes count preamble and gap. */
#pragma once

#include "net/problem.h"

typedef struct {
    int64_t rate;       /* bit/s, rounded up */
    int64_t burst_bits; /* the allowance included */
    int64_t
        allowance_bits; /* for the talker's `send_jitter`, and for its clock if it has a cycle */
} Contract;

/* Figures past 64 bits are UNLIMITED. */
Contract contract_of(const Problem *problem, const Flow *flow);
