/* flows.c: a flow without a route is searched again with one rule after another lifted. The
 * rule whose lifting yields a route is the cause. */
#include "base/text.h"
#include "net/check/checker.h"
#include "net/codes.h"
#include "net/route/pathfinder.h"

#include <inttypes.h>

static const char *report(const Checker *checker, const char *code, Span span, const Flow *flow,
                          const char *reason) {
    diag_error(checker->diag, code, span, "flow `%s`: %s", flow->name, reason);
    return reason;
}

static const char *report_deadline(const Checker *checker, const Flow *flow, const Route *route) {
    const char *reason = arena_printf(
        checker->arena, "its deadline is %s, but its quickest route takes %s over %u link%s",
        show_time(flow->deadline).text, show_time(route->latency).text, route->hop_count,
        plural(route->hop_count));
    report(checker, E_DEADLINE_TOO_SHORT,
           flow->deadline_span.source ? flow->deadline_span : flow->span, flow, reason);
    diag_help(checker->diag, "raise the deadline to %s, or shorten the route or its delays",
              show_time(route->latency).text);
    return reason;
}

static const char *report_phase(const Checker *checker, const Flow *flow, const Route *route) {
    const char *reason = arena_printf(
        checker->arena, "its window of %s at phase %s passes the end of its cycle of %s",
        show_time(route->hops[0].window).text, show_time(flow->phase).text,
        show_time(flow->cycle).text);
    report(checker, E_PHASE_TOO_LATE, flow->span, flow, reason);
    diag_help(checker->diag, "the phase can be at most %s",
              show_time(flow->cycle - route->hops[0].window).text);
    return reason;
}

static const char *report_window(const Checker *checker, const Flow *flow, const Route *route) {
    const Hop *hop = route->hops;
    while (hop->window <= flow->cycle && hop + 1 < route->hops + route->hop_count) {
        hop++;
    }
    const char *reason =
        arena_printf(checker->arena, "its window on `%s` is %s%s, longer than its cycle of %s",
                     link_label(checker->problem, hop->link, checker->arena),
                     hop->window > MAX_TIME ? "over " : "",
                     show_time(min64(hop->window, MAX_TIME)).text, show_time(flow->cycle).text);
    report(checker, E_WINDOW_TOO_LONG, flow->span, flow, reason);
    diag_help(checker->diag, "send less in each cycle, lengthen the cycle, or use faster links");
    return reason;
}

static const char *report_train(const Checker *checker, const Flow *flow, const Route *route) {
    const Hop *hop = route->hops;
    while (hop + 2 < route->hops + route->hop_count &&
           timing_may_step(checker->problem, flow, hop[0].link, hop[1].link)) {
        hop++;
    }
    const char *reason = arena_printf(
        checker->arena,
        "on every route its %" PRId64 " frames step onto a faster link, as from `%s` to `%s`, "
        "where they cannot stay back to back",
        flow->frames, link_label(checker->problem, hop[0].link, checker->arena),
        link_label(checker->problem, hop[1].link, checker->arena));
    report(checker, E_TRAIN_TEARS, flow->span, flow, reason);
    diag_help(checker->diag, "declare one flow for each frame");
    return reason;
}

static const char *report_no_path(const Checker *checker, const Flow *flow) {
    const Node *source = &checker->problem->nodes[flow->source];
    const Node *destination = &checker->problem->nodes[flow->destination];
    const char *reason = arena_printf(checker->arena, "no path leads from `%s` to `%s`",
                                      source->name, destination->name);
    report(checker, E_NO_PATH, flow->span, flow, reason);
    if (source->out.count == 0 || destination->in.count == 0) {
        diag_help(checker->diag, "no link %s `%s`; `<->` links both ways, `->` only one",
                  source->out.count ? "enters" : "leaves",
                  source->out.count ? destination->name : source->name);
    } else {
        diag_help(checker->diag, "add a link; only bridges forward, and `->` links only one way");
    }
    return reason;
}

static const char *diagnose(const Checker *checker, Pathfinder *finder, const Flow *flow) {
    Flow eased = *flow;
    PathQuery query = {.flow = &eased};
    eased.deadline = UNLIMITED;
    const Route *route = pathfinder_find(finder, query, checker->arena);
    if (route) {
        return report_deadline(checker, flow, route);
    }
    eased.phase = FREE_PHASE;
    route = pathfinder_find(finder, query, checker->arena);
    if (route) {
        return report_phase(checker, flow, route);
    }
    eased.cycle = UNLIMITED;
    route = pathfinder_find(finder, query, checker->arena);
    if (route) {
        return report_window(checker, flow, route);
    }
    eased.frames = 1;
    route = pathfinder_find(finder, query, checker->arena);
    return route ? report_train(checker, flow, route) : report_no_path(checker, flow);
}

void check_flows(const Checker *checker) {
    const Problem *problem = checker->problem;
    DistanceTable *distances = distances_new(problem);
    Pathfinder *finder = pathfinder_new(problem, distances);
    for (FlowId id = 0; id < problem->flow_count; id++) {
        const Flow *flow = &problem->flows[id];
        for (uint32_t i = 0; i < flow->listeners.count && !router_candidate(checker->router, id, 0);
             i++) {
            Flow branch = flow_branch(flow, 0, i);
            if (pathfinder_latency(finder, (PathQuery){.flow = &branch}) == UNLIMITED) {
                checker_blame(checker, id, diagnose(checker, finder, &branch));
            }
        }
    }
    pathfinder_free(finder);
    distances_free(distances);
}
