/* spread.c: tolerances and the range of sizes blur a frame's start, more with each hop. Only a
 * wait makes it sharp again. */
#include "base/text.h"
#include "net/check/checker.h"
#include "net/codes.h"

/* At most the jitter of any route on which the frame waits. */
static Nanos jitter_after_waiting(const Problem *problem, const Flow *branch) {
    Nanos least = UNLIMITED;
    IdList in = problem->nodes[branch->destination].in;
    for (uint32_t i = 0; i < in.count; i++) {
        if (problem->links[in.ids[i]].from != branch->source &&
            timing_may_use(problem, branch, in.ids[i])) {
            Ready start = {.is_retimed = true};
            least = min64(least, timing_delivery(problem, branch, start, in.ids[i]).jitter);
        }
    }
    return least;
}

static const char *report_window(const Checker *checker, const Flow *flow) {
    const char *reason =
        arena_printf(checker->arena,
                     "on every route the spread of its start makes some window longer than its "
                     "cycle of %s",
                     show_time(flow->cycle).text);
    checker_report(checker, E_WINDOW_TOO_LONG, flow->span, flow, reason);
    diag_help(checker->diag, "lengthen the cycle, or narrow the tolerances and sizes%s",
              flow->max_wait ? "" : "; this assumes no waits, so `max_wait` may help too");
    return reason;
}

static const char *report_jitter(const Checker *checker, const Flow *flow, const Flow *branch,
                                 Nanos least, Nanos after_waiting) {
    const char *reason = arena_printf(
        checker->arena, "its jitter may be %s, but on every route to `%s` it is at least %s",
        show_time(flow->jitter).text, checker->problem->nodes[branch->destination].name,
        show_time(least).text);
    checker_report(checker, E_JITTER_TOO_TIGHT, flow->span, flow, reason);
    if (after_waiting <= flow->jitter) {
        diag_help(checker->diag,
                  "this assumes no waits; with a `max_wait`, a bridge can hold the frame and bring "
                  "its jitter down to as little as %s",
                  show_time(after_waiting).text);
    } else {
        diag_help(checker->diag, "raise `jitter`, or narrow the tolerances and sizes");
    }
    return reason;
}

const char *check_spread(Checker *checker, const Flow *flow) {
    for (uint32_t i = 0; i < flow_branch_count(flow) && !checker_is_spent(checker); i++) {
        Flow branch = flow_branch_at(flow, i);
        Nanos after_waiting = jitter_after_waiting(checker->problem, &branch);
        Nanos least = floors_jitter(&checker->floors, &branch);
        least = flow->max_wait ? min64(least, after_waiting) : least;
        if (least == UNLIMITED) {
            return report_window(checker, flow);
        }
        if (least > flow->jitter) {
            return report_jitter(checker, flow, &branch, least, after_waiting);
        }
    }
    return NULL;
}
