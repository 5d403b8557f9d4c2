#include "schedule/exact/bottleneck.h"

#include "net/load.h"
#include "schedule/solver/solver.h"

enum {
    MOST_LINKS = 3,
    FEWEST_FLOWS = 3, /* check_problem decides pairs */
    MOST_FLOWS = 40,
};

typedef struct {
    LinkId link;
    Nanos cycle;
    Nanos window;
} LinkDemand;

typedef VEC(LinkDemand) LinkDemands;

/* Of two equal demands, the first may be taken to start first. */
static void keep_apart(Model *model, const LinkDemands *demands, VarId first, VarId second,
                       Nanos unit) {
    const LinkDemand *a = &demands->items[first];
    const LinkDemand *b = &demands->items[second];
    int64_t period = max64(1, gcd64(a->cycle, b->cycle) / unit);
    bool are_equal = a->cycle == b->cycle && a->window == b->window;
    VarId turns = model_integer(model, "k", are_equal ? 0 : -(b->cycle / unit / period),
                                are_equal ? 0 : a->cycle / unit / period);
    for (int side = 0; side < 2; side++) {
        model_term(model, 1, second);
        model_term(model, -1, first);
        model_term(model, period, turns);
        model_row(model, "apart", side ? AT_MOST : AT_LEAST,
                  side ? period - b->window / unit : a->window / unit);
    }
}

/* Rounding every start down to the common divisor keeps a schedule valid, and so does turning the
 * whole schedule until the first window starts at 0. */
static bool cannot_share(const Job *job, const LinkDemands *demands, int64_t work) {
    Nanos unit = 0;
    for (size_t i = 0; i < demands->count; i++) {
        unit = gcd64(gcd64(unit, demands->items[i].cycle), demands->items[i].window);
    }
    Model model = {0};
    for (size_t i = 0; i < demands->count; i++) {
        model_integer(&model, "t", 0, i == 0 ? 0 : demands->items[i].cycle / unit - 1);
    }
    for (VarId second = 0; second < demands->count; second++) {
        for (VarId first = 0; first < second; first++) {
            keep_apart(&model, demands, first, second, unit);
        }
    }
    SolveRequest request = {.budget = job->budget, .work = work, .seed = job->seed};
    bool clashes = solve_with_z3(&model, &request, &model.arena).status == SOLVE_INFEASIBLE;
    model_free(&model);
    return clashes;
}

static LinkDemands unavoidable_demands(const Job *job) {
    const Problem *problem = job->problem;
    LinkDemands demands = {0};
    IdVec links = {0};
    for (FlowId id = 0; id < problem->flow_count && !budget_spent(&job->budget); id++) {
        const Flow *flow = &problem->flows[id];
        router_unavoidable_links(job->router, id, &links);
        for (size_t i = 0; i < links.count; i++) {
            LinkId link = links.items[i];
            uint32_t copies =
                flow->redundancy == 1 ? 1 : router_forced_copies(job->router, id, link);
            for (uint32_t copy = 0; copy < copies; copy++) {
                VEC_PUSH(&demands,
                         (LinkDemand){link, flow->cycle, timing_window(problem, flow, link)});
            }
        }
    }
    VEC_FREE(&links);
    return demands;
}

/* NONE if no link is worth a try. */
static LinkId fullest_link(const Problem *problem, const LinkLoad *loads) {
    LinkId fullest = NONE;
    for (LinkId link = 0; link < problem->link_count; link++) {
        if (loads[link].flow_count >= FEWEST_FLOWS && loads[link].flow_count <= MOST_FLOWS &&
            (fullest == NONE || loads[link].load > loads[fullest].load)) {
            fullest = link;
        }
    }
    return fullest;
}

bool bottleneck_clashes(const Job *job, int64_t work) {
    LinkDemands all = unavoidable_demands(job);
    LinkLoad *loads = MEM_ARRAY(LinkLoad, job->problem->link_count);
    for (size_t i = 0; i < all.count; i++) {
        loads[all.items[i].link].load += load_share(all.items[i].window, all.items[i].cycle);
        loads[all.items[i].link].flow_count++;
    }
    LinkDemands on_link = {0};
    bool clashes = false;
    for (int tries = 0; tries < MOST_LINKS && !clashes && !budget_spent(&job->budget); tries++) {
        LinkId link = fullest_link(job->problem, loads);
        if (link == NONE) {
            break;
        }
        loads[link].flow_count = 0;
        on_link.count = 0;
        for (size_t i = 0; i < all.count; i++) {
            if (all.items[i].link == link) {
                VEC_PUSH(&on_link, all.items[i]);
            }
        }
        clashes = cannot_share(job, &on_link, ceil_div(work, MOST_LINKS));
    }
    VEC_FREE(&on_link);
    VEC_FREE(&all);
    free(loads);
    return clashes;
}
