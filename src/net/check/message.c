/* message.c: what a whole message needs beyond its first frame. */
#include "net/check/checker.h"
#include "net/codes.h"
#include "net/instances.h"

#include <inttypes.h>

/* A frame that cannot wait carries its spread into each window, and the next frame must stay behind
 * that. So this is at least the router's floor, which counts no spread. The flow is a path. */
static Nanos least_without_waits(Checker *checker, FlowId id, const Route *quickest) {
    const Problem *problem = checker->problem;
    const Flow *flow = &problem->flows[id];
    IdVec links = {0};
    router_unavoidable_links(checker->router, id, &links);
    Nanos lag = 0;
    for (size_t i = 0; i < links.count && !checker_is_spent(checker); i++) {
        Nanos spread = floors_spread(&checker->floors, flow, links.items[i]);
        if (spread != UNLIMITED) {
            lag = max64(lag, capped_mul(instances_further(flow),
                                        spread + timing_window(problem, flow, links.items[i])));
        }
    }
    VEC_FREE(&links);
    return capped_add(quickest->latency, lag);
}

/* A floor for the latency of a message. It searches only where that may show the flow to be late.
 */
static Nanos least_latency(Checker *checker, FlowId id) {
    const Flow *flow = &checker->problem->flows[id];
    Nanos least = router_least_latency(checker->router, id);
    if (!flow_is_apart(flow) || !flow_is_path(flow) || flow->max_wait > 0) {
        return least;
    }
    const Route *quickest = router_candidate(checker->router, id, 0);
    Nanos widest = 0;
    for (uint32_t i = 0; i < quickest->hop_count; i++) {
        widest = max64(widest, quickest->hops[i].window);
    }
    Nanos most = capped_add(quickest->latency, capped_mul(instances_further(flow), widest));
    return most > timing_latency_limit(checker->problem, flow)
               ? max64(least, least_without_waits(checker, id, quickest))
               : least;
}

/* Whether the frames of a flow that go apart could take that route as a train, and be on time. */
static bool train_is_on_time(const Problem *problem, const Flow *flow, const Route *route) {
    Nanos slowest = 0;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        Nanos slot = timing_slot(problem, flow, hop->link);
        if (hop->back && slot < timing_slot(problem, flow, hop_parent(hop)->link)) {
            return false;
        }
        slowest = max64(slowest, slot);
    }
    return capped_add(route->latency, capped_mul(flow->frames - 1, slowest)) <=
           timing_latency_limit(problem, flow);
}

static const char *report_late(const Checker *checker, FlowId id, Nanos least) {
    const Flow *flow = &checker->problem->flows[id];
    bool is_deadline = least > flow->deadline;
    Nanos phase = timing_earliest_phase(checker->problem, flow);
    const char *reason =
        arena_printf(checker->arena, "%s %s, but its %" PRId64 " frames take at least %s%s%s",
                     is_deadline ? "its deadline is" : "it is due at",
                     show_time(is_deadline ? flow->deadline : flow->due).text, flow->frames,
                     show_time(least).text, is_deadline ? "" : " from ",
                     is_deadline ? "" : show_time(phase).text);
    checker_report(checker, is_deadline ? E_DEADLINE_TOO_SHORT : E_DUE_TOO_SOON,
                   is_deadline && flow->deadline_span.source ? flow->deadline_span : flow->span,
                   flow, reason);
    diag_help(checker->diag, "allow it more time, send less, or use faster links");
    if (flow_is_apart(flow) &&
        train_is_on_time(checker->problem, flow, router_candidate(checker->router, id, 0))) {
        diag_help(checker->diag, "each frame has its own window, widened by the tolerances; with "
                                 "`back_to_back = true` they share one, and the link is theirs "
                                 "for that long");
    }
    return reason;
}

/* Every delivery is on the tick but for a fixed delay, while messages are ready between ticks. */
static Nanos jitter_of_rounding(const Problem *problem, const Flow *flow) {
    int64_t messages = flow_messages(flow);
    return ceil_div((messages - 1) * problem->tick, messages);
}

static const char *report_rounding(const Checker *checker, const Flow *flow, Nanos least) {
    const char *reason = arena_printf(
        checker->arena,
        "its jitter may be %s, but its cycle of %s is off the tick of %s, which makes %s",
        show_time(flow->jitter).text, show_cycle(flow_exact_cycle(flow)).text,
        show_time(checker->problem->tick).text, show_time(least).text);
    checker_report(checker, E_JITTER_TOO_TIGHT, flow->span, flow, reason);
    diag_help(checker->diag, "raise `jitter`%s",
              checker->problem->tick > 1 ? ", or choose a finer `tick`" : "");
    return reason;
}

/* The least time for which a message holds a link out of its talker. */
static Nanos least_sending(const Problem *problem, const Flow *flow) {
    IdList out = problem->nodes[flow->source].out;
    Nanos least = UNLIMITED;
    for (const LinkId *link = out.ids; link < out.ids + out.count; link++) {
        if (flow->duration || problem->links[*link].rate) {
            Nanos window = timing_window(problem, flow, *link);
            least = min64(least, instances_wire_time(problem, flow, *link, window));
        }
    }
    return capped_add(least, capped_mul(flow_parts(flow), timing_send_spread(problem, flow)));
}

static const char *report_phase(const Checker *checker, const Flow *flow, Nanos sending) {
    const Problem *problem = checker->problem;
    const char *cause = flow->phase == FREE_PHASE ? "release" : "phase";
    const char *reason = arena_printf(
        checker->arena,
        "its %" PRId64 " frames take %s to send, and from %s %s pass the end of its cycle of %s",
        flow->frames, show_time(sending).text, cause,
        show_time(timing_earliest_phase(problem, flow)).text,
        show_cycle(flow_exact_cycle(flow)).text);
    checker_report(checker, E_PHASE_TOO_LATE, flow->span, flow, reason);
    diag_help(checker->diag, "the %s can be at most %s", cause,
              show_time((flow->cycle - sending) / problem->tick * problem->tick).text);
    return reason;
}

const char *check_message(Checker *checker, FlowId id) {
    const Problem *problem = checker->problem;
    const Flow *flow = &problem->flows[id];
    Nanos least = least_latency(checker, id);
    if (least > timing_latency_limit(problem, flow)) {
        return report_late(checker, id, least);
    }
    /* A message that is longer than its cycle is left to the check of the links' load. */
    least = least_sending(problem, flow);
    if (least <= flow->cycle && timing_earliest_phase(problem, flow) + least > flow->cycle) {
        return report_phase(checker, flow, least);
    }
    least = jitter_of_rounding(problem, flow);
    return least > flow->jitter ? report_rounding(checker, flow, least) : NULL;
}
