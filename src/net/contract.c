#include "net/contract.h"

#include "net/traffic.h"

static int64_t scaled_up(Wide value, int64_t factor, int64_t divisor) {
    Wide scaled = (value * factor + divisor - 1) / divisor;
    return scaled < UNLIMITED ? (int64_t)scaled : UNLIMITED;
}

Contract contract_of(const Problem *problem, const Flow *flow) {
    Nanos jitter = problem->nodes[flow->source].send_jitter;
    Contract contract = {0};
    if (flow->bucket) {
        contract = (Contract){flow->bucket->rate, flow->bucket->bits, 0};
    } else {
        int64_t overhead = flow->frames * (problem->preamble_bits + problem->gap_bits);
        contract.burst_bits =
            (flow->frames - 1) * flow->size_bits + flow_last_bits(flow) + overhead;
        contract.rate = scaled_up(contract.burst_bits, NANOS_PER_SECOND, flow->cycle);
        jitter += problem->sync_error;
    }
    contract.allowance_bits = scaled_up(contract.rate, jitter, NANOS_PER_SECOND);
    contract.burst_bits = capped_add(contract.burst_bits, contract.allowance_bits);
    return contract;
}
