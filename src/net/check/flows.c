/* flows.c: a flow without a route is searched again with one rule after another lifted. The
 * rule whose lifting yields a route is the cause. */
#include "base/text.h"
#include "net/check/advice.h"
#include "net/check/checker.h"
#include "net/codes.h"
#include "net/route/pathfinder.h"

#include <inttypes.h>

/* `whither` is " to `b`" where there are several listeners, and else empty. */
static const char *report_deadline(const Checker *checker, const Flow *flow, const Route *route,
                                   const char *whither) {
    const char *reason = arena_printf(
        checker->arena, "its deadline is %s, but its quickest route%s takes %s over %u link%s",
        show_time(flow->deadline).text, whither, show_time(route->latency).text, route->hop_count,
        plural(route->hop_count));
    checker_report(checker, E_DEADLINE_TOO_SHORT,
                   flow->deadline_span.source ? flow->deadline_span : flow->span, flow, reason);
    diag_help(checker->diag, "raise the deadline to %s, or shorten the route or its delays",
              show_time(route->latency).text);
    return reason;
}

static const char *report_due(const Checker *checker, const Flow *flow, const Route *route,
                              const char *whither) {
    Nanos phase = timing_earliest_phase(checker->problem, flow);
    const char *reason = arena_printf(
        checker->arena,
        "it is due at %s, but starts at %s or later, and its quickest route%s takes %s",
        show_time(flow->due).text, show_time(phase).text, whither, show_time(route->latency).text);
    checker_report(checker, E_DUE_TOO_SOON, flow->span, flow, reason);
    diag_help(checker->diag, "raise `due` to %s, or let the flow start or travel sooner",
              show_time(phase + route->latency).text);
    return reason;
}

static const char *report_phase(const Checker *checker, const Flow *flow, const Route *route) {
    const char *cause = flow->phase == FREE_PHASE ? "release" : "phase";
    const char *reason = arena_printf(
        checker->arena, "its window of %s at %s %s passes the end of its cycle of %s",
        show_time(route->hops[0].window).text, cause,
        show_time(timing_earliest_phase(checker->problem, flow)).text, show_time(flow->cycle).text);
    checker_report(checker, E_PHASE_TOO_LATE, flow->span, flow, reason);
    diag_help(checker->diag, "the %s can be at most %s", cause,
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
    checker_report(checker, E_WINDOW_TOO_LONG, flow->span, flow, reason);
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
    checker_report(checker, E_TRAIN_TEARS, flow->span, flow, reason);
    advise_frames_apart(flow, checker->diag);
    return reason;
}

static const char *report_no_path(const Checker *checker, const Flow *flow) {
    const Node *source = &checker->problem->nodes[flow->source];
    const Node *destination = &checker->problem->nodes[flow->destination];
    const char *reason = arena_printf(checker->arena, "no path leads from `%s` to `%s`",
                                      source->name, destination->name);
    checker_report(checker, E_NO_PATH, flow->span, flow, reason);
    if (source->out.count == 0 || destination->in.count == 0) {
        diag_help(checker->diag, "no link %s `%s`; `<->` links both ways, `->` only one",
                  source->out.count ? "enters" : "leaves",
                  source->out.count ? destination->name : source->name);
    } else {
        diag_help(checker->diag, "add a link; only bridges forward, and `->` links only one way");
    }
    return reason;
}

static const char *report_queues(const Checker *checker, const Flow *flow, const Route *route) {
    const Link *links = checker->problem->links;
    const Hop *hop = route->hops;
    while (link_scheduled_classes(&links[hop->link]) > 0) {
        hop++;
    }
    const char *reason = arena_printf(
        checker->arena, "every route has a port with no queue for scheduled traffic, as `%s`",
        link_label(checker->problem, hop->link, checker->arena));
    checker_report(checker, E_TOO_FEW_QUEUES, flow->span, flow, reason);
    diag_help(checker->diag, "it needs one beside those of other traffic and of shaped priorities");
    return reason;
}

/* The problem with a pathfinder of its own. */
typedef struct {
    DistanceTable *distances;
    Pathfinder *finder;
} Map;

typedef struct {
    Checker *checker;
    Map real;
    Map roomy; /* where every port has queues to spare */
} Maps;

static Map map_new(const Problem *problem) {
    DistanceTable *distances = distances_new(problem);
    return (Map){distances, pathfinder_new(problem, distances)};
}

static void map_free(Map map) {
    if (map.finder) {
        pathfinder_free(map.finder);
        distances_free(map.distances);
    }
}

static const Problem *with_spare_queues(const Problem *problem, Arena *arena) {
    Problem *roomy = ARENA_COPY(arena, problem, 1);
    roomy->links = ARENA_ARRAY(arena, Link, problem->link_count);
    for (LinkId link = 0; link < problem->link_count; link++) {
        roomy->links[link] = problem->links[link];
        roomy->links[link].queues = PRIORITY_COUNT;
        roomy->links[link].credit_shaped = roomy->links[link].asynchronous_shaped = 0;
    }
    return roomy;
}

static Flow without_deadlines(Flow flow) {
    flow.deadline = UNLIMITED;
    flow.due = UNLIMITED;
    return flow;
}

/* For a branch without a path. */
static const char *diagnose(Maps *maps, const Flow *flow, const char *whither) {
    const Checker *checker = maps->checker;
    Pathfinder *finder = maps->real.finder;
    Flow eased = without_deadlines(*flow);
    PathQuery query = {.flow = &eased};
    const Route *route = pathfinder_find(finder, query, checker->arena);
    if (route) {
        return route->latency > flow->deadline ? report_deadline(checker, flow, route, whither)
                                               : report_due(checker, flow, route, whither);
    }
    eased.phase = FREE_PHASE;
    eased.release = 0;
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
    if (route) {
        return report_train(checker, flow, route);
    }
    if (!maps->roomy.finder) {
        maps->roomy = map_new(with_spare_queues(checker->problem, checker->arena));
    }
    route = pathfinder_find(maps->roomy.finder, query, checker->arena);
    return route ? report_queues(checker, flow, route) : report_no_path(checker, flow);
}

/* Of the branches without a path, the slowest; NONE if it finds none. */
static uint32_t worst_branch(const Maps *maps, const Flow *flow) {
    uint32_t worst = NONE;
    Nanos slowest = -1;
    for (uint32_t i = 0;
         i < flow_branch_count(flow) && slowest != UNLIMITED && !checker_is_spent(maps->checker);
         i++) {
        Flow branch = flow_branch_at(flow, i);
        Flow eased = without_deadlines(branch);
        maps->checker->work += maps->checker->problem->node_count;
        Nanos latency = pathfinder_latency(maps->real.finder, (PathQuery){.flow = &eased});
        bool fails =
            latency == UNLIMITED || latency > timing_latency_limit(maps->checker->problem, flow);
        if (fails && latency > slowest) {
            worst = i;
            slowest = latency;
        }
    }
    return worst;
}

/* The latency of some route if the flow had no deadlines, or UNLIMITED. */
static Nanos latency_at_leisure(const Problem *problem, const Flow *flow) {
    Flow eased = without_deadlines(*flow);
    Problem alone = *problem;
    alone.flows = &eased;
    alone.flow_count = 1;
    Arena arena = {0};
    Router *router = router_new(&alone, &arena);
    const Route *route = router_candidate(router, 0, 0);
    Nanos latency = route ? route->latency : UNLIMITED;
    router_free(router);
    arena_free(&arena);
    return latency;
}

/* A link that every copy must cross, and that has no time for them all; or NONE. */
static LinkId link_too_slow_for_copies(const Problem *problem, const Flow *flow) {
    Flow single = without_deadlines(*flow);
    single.redundancy = 1;
    Problem alone = *problem;
    alone.flows = &single;
    alone.flow_count = 1;
    Arena arena = {0};
    Router *router = router_new(&alone, &arena);
    IdVec links = {0};
    if (!flow->fixed_paths && router_candidate(router, 0, 0)) {
        router_unavoidable_links(router, 0, &links);
    }
    LinkId found = NONE;
    for (size_t i = 0; i < links.count && found == NONE; i++) {
        Nanos needed = capped_mul(flow->redundancy, timing_window(problem, flow, links.items[i]));
        found = needed > flow->cycle ? links.items[i] : NONE;
    }
    VEC_FREE(&links);
    router_free(router);
    arena_free(&arena);
    return found;
}

static const char *report_copies_overload(const Checker *checker, const Flow *flow, LinkId link) {
    const Problem *problem = checker->problem;
    Nanos needed = capped_mul(flow->redundancy, timing_window(problem, flow, link));
    const char *reason =
        arena_printf(checker->arena, "all %u copies must cross link `%s`, and would load it to %s",
                     flow->redundancy, link_label(problem, link, checker->arena),
                     show_percent(needed, flow->cycle).text);
    checker_report(checker, E_NO_TREES, flow->span, flow, reason);
    diag_note(
        checker->diag, problem->links[link].span,
        "the talker sends every copy, and each goes all the way: no bridge makes or drops one");
    diag_help(checker->diag, "add a second cable here, make this one faster, or send less");
    return reason;
}

static const char *report_no_trees(const Checker *checker, const Flow *flow) {
    bool asks_why = flow->redundancy > 1 && !diag_is_full(checker->diag);
    LinkId slow = asks_why ? link_too_slow_for_copies(checker->problem, flow) : NONE;
    if (slow != NONE) {
        return report_copies_overload(checker, flow, slow);
    }
    Nanos latency =
        diag_is_full(checker->diag) ? UNLIMITED : latency_at_leisure(checker->problem, flow);
    const char *reason = "each listener has a route, but no one tree serves them all";
    if (flow->redundancy > 1) {
        reason = arena_printf(checker->arena,
                              "one copy has a route, but %u must keep apart, and then none %s",
                              flow->redundancy, latency == UNLIMITED ? "fit" : "are quick enough");
    }
    checker_report(checker, E_NO_TREES, flow->span, flow, reason);
    if (latency != UNLIMITED) {
        diag_help(checker->diag, "allow it a latency of %s, or add a shorter way",
                  show_time(latency).text);
    } else {
        diag_help(checker->diag, "lengthen the cycle, send less, or use faster links");
    }
    return reason;
}

/* For a flow without a candidate; NULL if that proves nothing. */
static const char *check_unrouted(Maps *maps, FlowId id) {
    const Checker *checker = maps->checker;
    const Flow *flow = &checker->problem->flows[id];
    if (!maps->real.finder) {
        maps->real = map_new(checker->problem);
    }
    uint32_t worst = flow_is_path(flow) ? 0 : worst_branch(maps, flow);
    if (worst == NONE) {
        bool is_proved = !checker_is_spent(checker) && router_lists_all(checker->router, id, 0);
        return is_proved ? report_no_trees(checker, flow) : NULL;
    }
    Flow branch = flow_branch_at(flow, worst);
    const char *listener = checker->problem->nodes[branch.destination].name;
    return diagnose(maps, &branch,
                    flow->listeners.count > 1 ? arena_printf(checker->arena, " to `%s`", listener)
                                              : "");
}

static const char *check_routed(Checker *checker, FlowId id, const Route *route) {
    const Flow *flow = &checker->problem->flows[id];
    if (flow->redundancy > 1) {
        check_copies(checker, id);
    }
    if (checker->problem->version == 1) {
        return NULL;
    }
    const char *reason = flow_needs_instances(flow) ? check_message(checker, id) : NULL;
    if (reason) {
        return reason;
    }
    Interval phases = timing_phases(checker->problem, flow, route);
    return phases.start < phases.end ? NULL : check_spread(checker, flow);
}

void check_flows(Checker *checker) {
    Maps maps = {.checker = checker};
    for (FlowId id = 0; id < checker->problem->flow_count && !budget_spent(checker->budget); id++) {
        const Route *route = router_candidate(checker->router, id, 0);
        const char *reason = route ? check_routed(checker, id, route) : check_unrouted(&maps, id);
        if (reason) {
            checker_blame(checker, id, reason);
            VEC_PUSH(&checker->refused, id);
        }
    }
    map_free(maps.real);
    map_free(maps.roomy);
}
