/* message.c: what a whole message needs beyond its first frame. */
#include "net/check/checker.h"
#include "net/codes.h"
#include "net/instances.h"

#include <inttypes.h>

static const char *report_late(const Checker *checker, const Flow *flow, Nanos least) {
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
    Nanos least = router_least_latency(checker->router, id);
    if (least > timing_latency_limit(problem, flow)) {
        return report_late(checker, flow, least);
    }
    /* A message that is longer than its cycle is left to the check of the links' load. */
    least = least_sending(problem, flow);
    if (least <= flow->cycle && timing_earliest_phase(problem, flow) + least > flow->cycle) {
        return report_phase(checker, flow, least);
    }
    least = jitter_of_rounding(problem, flow);
    return least > flow->jitter ? report_rounding(checker, flow, least) : NULL;
}
