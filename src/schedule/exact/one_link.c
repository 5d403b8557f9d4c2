#include "schedule/exact/one_link.h"

#include "schedule/solver/solver.h"

#include <assert.h>

void one_link_add_windows(const Job *job, FlowId id, LinkId link, LinkWindows *windows) {
    const Flow *flow = &job->problem->flows[id];
    if (flow_needs_instances(flow) || flow_may_vary(flow)) {
        return;
    }
    LinkWindow window = {link, flow->cycle, timing_window(job->problem, flow, link), FREE_PHASE};
    for (uint32_t copies = router_forced_copies(job->router, id, link); copies > 0; copies--) {
        VEC_PUSH(windows, window);
    }
}

Nanos one_link_unit(const LinkWindows *windows) {
    Nanos unit = 0;
    for (const LinkWindow *own = windows->items; own < windows->items + windows->count; own++) {
        unit = gcd64(gcd64(unit, own->cycle), own->length);
        unit = own->start == FREE_PHASE ? unit : gcd64(unit, own->start);
    }
    return unit;
}

/* Of two free windows that are alike, the first may be taken to start first. */
static void keep_apart(Model *model, const LinkWindows *windows, VarId first, VarId second,
                       Nanos unit) {
    const LinkWindow *a = &windows->items[first];
    const LinkWindow *b = &windows->items[second];
    int64_t period = max64(1, gcd64(a->cycle, b->cycle) / unit);
    bool are_alike = a->cycle == b->cycle && a->length == b->length && a->start == FREE_PHASE &&
                     b->start == FREE_PHASE;
    VarId turns = model_integer(model, "k", are_alike ? 0 : -(b->cycle / unit / period),
                                are_alike ? 0 : a->cycle / unit / period);
    for (int side = 0; side < 2; side++) {
        model_term(model, 1, second);
        model_term(model, -1, first);
        model_term(model, period, turns);
        model_row(model, "apart", side ? AT_MOST : AT_LEAST,
                  side ? period - b->length / unit : a->length / unit);
    }
}

/* Rounding every start down to the unit keeps a schedule valid. If no start is fixed, so does
 * turning the whole schedule until the first window starts at 0. */
bool one_link_clashes(const Job *job, const LinkWindows *windows, int64_t work) {
    Nanos unit = one_link_unit(windows);
    assert(unit > 0);
    bool may_turn = true;
    for (size_t i = 0; i < windows->count; i++) {
        may_turn &= windows->items[i].start == FREE_PHASE;
    }
    Model model = {0};
    for (size_t i = 0; i < windows->count; i++) {
        Nanos start = may_turn && i == 0 ? 0 : windows->items[i].start;
        model_integer(&model, "t", start == FREE_PHASE ? 0 : start / unit,
                      start == FREE_PHASE ? windows->items[i].cycle / unit - 1 : start / unit);
    }
    for (VarId second = 0; second < windows->count; second++) {
        for (VarId first = 0; first < second; first++) {
            keep_apart(&model, windows, first, second, unit);
        }
    }
    SolveRequest request = {.budget = job->budget, .work = work, .seed = job->seed};
    bool clashes = solve_with_z3(&model, &request, &model.arena).status == SOLVE_INFEASIBLE;
    model_free(&model);
    return clashes;
}
