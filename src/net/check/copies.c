/* copies.c: what redundancy cannot protect against. */
#include "net/check/check.h"
#include "net/check/checker.h"
#include "net/codes.h"
#include "net/component.h"

enum { MOST_NAMED = 6 };

static void warn_of_single_points(const Checker *checker, const Flow *flow, const IdVec *vital) {
    const Problem *problem = checker->problem;
    Arena arena = {0};
    Out names = out_to_memory();
    for (size_t i = 0; i < vital->count && i < MOST_NAMED; i++) {
        out_printf(&names, "%s%s `%s`", i ? ", " : "",
                   component_is_cable(problem, vital->items[i]) ? "cable" : "bridge",
                   component_label(problem, vital->items[i], &arena));
    }
    if (vital->count > MOST_NAMED) {
        out_printf(&names, " and %zu more", vital->count - MOST_NAMED);
    }
    diag_warning(checker->diag, W_SINGLE_POINT, flow->span,
                 "flow `%s` has %u copies, but %s of failure: %s", flow->name, flow->redundancy,
                 vital->count == 1 ? "a single point" : "single points", out_text(&names));
    diag_help(checker->diag, flow->fixed_paths
                                 ? "give the copies separate paths in `route`, or leave it out"
                                 : "every path crosses there; add a cable that leads around");
    out_discard(&names);
    arena_free(&arena);
}

static void warn_of_few_paths(const Checker *checker, FlowId id) {
    const Flow *flow = &checker->problem->flows[id];
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        uint32_t limit = router_exposure(checker->router, id, i)->limit;
        if (limit > 1) {
            diag_warning(checker->diag, W_FEW_PATHS, flow->span,
                         "flow `%s` has %u copies, but fewer separate paths lead to `%s`, so one "
                         "failure can take %u of them",
                         flow->name, flow->redundancy,
                         checker->problem->nodes[flow->listeners.ids[i]].name, limit);
            diag_help(checker->diag, "add a path, or lower `redundancy`");
            return;
        }
    }
}

void check_copies(const Checker *checker, FlowId id) {
    const Flow *flow = &checker->problem->flows[id];
    const Route *route = router_candidate(checker->router, id, 0);
    Leg *legs = MEM_ARRAY(Leg, route->hop_count);
    for (uint32_t i = 0; i < route->hop_count; i++) {
        legs[i] = timing_leg_of(route, i);
    }
    IdVec vital = {0};
    components_vital(checker->problem, flow, legs, route->hop_count, &vital);
    if (vital.count > 0) {
        warn_of_single_points(checker, flow, &vital);
    } else if (!flow->fixed_paths) {
        warn_of_few_paths(checker, id);
    }
    VEC_FREE(&vital);
    free(legs);
}

void check_single_points(const Problem *problem, Router *router, FlowId flow, Diag *diag) {
    check_copies(&(Checker){.problem = problem, .router = router, .diag = diag}, flow);
}
