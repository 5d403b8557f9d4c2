#include "job/tick.h"

#include "base/text.h"
#include "job/codes.h"
#include "net/route/router.h"
#include "net/timing.h"
#include "unscheduled/split.h"

enum {
    MOST_FLOWS_TRIED = 20,
    WORTH_SAYING = 10 /* the tick takes one part in so many of a window */
};

/* How much of a hop's window only covers the rounding of the hops before it. */
static Nanos widening(const Problem *problem, const Flow *flow, const Hop *hop) {
    Problem exact = *problem;
    exact.tick = 1;
    Nanos total = 0;
    for (const Hop *before; !hop->waits && (before = hop_parent(hop)); hop = before) {
        total += timing_hop(problem, flow, before->link, hop->link) -
                 timing_least_hop(problem, flow, before->link, hop->link);
        total -= timing_hop(&exact, flow, before->link, hop->link) -
                 timing_least_hop(&exact, flow, before->link, hop->link);
    }
    return total;
}

static bool warn_of_route(const Problem *problem, const Flow *flow, const Route *route,
                          Diag *diag) {
    const Hop *last = &route->hops[route->hop_count - 1];
    Nanos extra = widening(problem, flow, last);
    if (extra < ceil_div(last->window, WORTH_SAYING)) {
        return false;
    }
    diag_warning(
        diag, W_COARSE_TICK, NO_SPAN,
        "under the timing rules of plan version 2, the tick of %s widens a window at every "
        "bridge: that of flow `%s` on `%s` by %s, to %s",
        show_time(problem->tick).text, flow->name, link_label(problem, last->link, &diag->arena),
        show_time(extra).text, show_time(last->window).text);
    if (problem->version_span.source) {
        diag_note(
            diag, problem->version_span,
            "this chose those rules, as does anything that version 1 lacks, even at its default");
    }
    diag_help(diag, "set a finer `tick`, or none; more flows may then fit");
    return true;
}

void tick_warn_if_coarse(const Problem *problem, const Plan *plan, Diag *diag) {
    if (problem->version == 1 || problem->tick == 1) {
        return;
    }
    Arena arena = {0};
    Split scheduled = split_scheduled(problem, &arena);
    Router *router = router_new(scheduled.part, &arena);
    uint32_t count = plan ? plan->rejected_count : scheduled.flows.count;
    for (uint32_t i = 0; i < count && i < MOST_FLOWS_TRIED; i++) {
        FlowId flow = plan ? split_find(&scheduled, plan->rejected[i].flow) : i;
        const Route *route = flow == NONE ? NULL : router_candidate(router, flow, 0);
        if (route && warn_of_route(scheduled.part, &scheduled.part->flows[flow], route, diag)) {
            break;
        }
    }
    router_free(router);
    arena_free(&arena);
}
