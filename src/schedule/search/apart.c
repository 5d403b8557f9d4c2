#include "schedule/search/apart.h"

#include "base/text.h"
#include "net/instances.h"

#include <inttypes.h>

const char *apart_remark(const Problem *problem, Router *router, FlowId id, bool is_tied,
                         Arena *arena) {
    const Flow *flow = &problem->flows[id];
    const Route *tree = flow_is_apart(flow) ? router_candidate(router, id, 0) : NULL;
    if (!tree) {
        return "";
    }
    Arena scratch = {0};
    Route packed = instances_packed(problem, flow, tree, &scratch);
    arena_free(&scratch);
    Nanos expected =
        is_tied ? router_least_latency(router, id) : timing_latency_limit(problem, flow);
    if (packed.hop_count == 0 || packed.latency <= expected) {
        return "";
    }
    return arena_printf(arena,
                        "; even alone on its quickest route, its %" PRId64
                        " frames take %s, since each has a window of its own: see `back_to_back`",
                        flow->frames, show_time(packed.latency).text);
}
