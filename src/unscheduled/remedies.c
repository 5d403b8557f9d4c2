#include "unscheduled/remedies.h"

#include "net/traffic.h"
#include "unscheduled/spread.h"
#include "verify/verify.h"

enum { MOST_FLOWS = 8 };

/* A copy of the spec, to be changed for the sake of one flow. */
typedef struct {
    Problem problem;
    Flow *flow;
    Arena *arena;
} SpecVariant;

/* Makes its change and returns it in words; or NULL if it does not apply. */
typedef const char *SpecChange(SpecVariant *variant);

static const char *raise_priority(SpecVariant *variant) {
    Priority highest = priority_highest((PrioritySet)~variant->problem.scheduled_priorities);
    if (highest <= variant->flow->priority) {
        return NULL;
    }
    variant->flow->priority = highest;
    return arena_printf(variant->arena, "`priority = %d`", highest);
}

static const char *shape_asynchronously(SpecVariant *variant) {
    PrioritySet own = (PrioritySet)(1U << variant->flow->priority);
    bool is_change = false;
    for (LinkId id = 0; id < variant->problem.link_count; id++) {
        Link *link = &variant->problem.links[id];
        is_change |= !(link->asynchronous_shaped & own);
        link->asynchronous_shaped |= own;
        if ((link->credit_shaped & own) || priority_count(link_shaped(link)) >= link->queues) {
            return NULL;
        }
    }
    return is_change ? arena_printf(variant->arena, "%d in `asynchronous_shaped` on every port",
                                    variant->flow->priority)
                     : NULL;
}

/* The next priority up that some flow has gets a shaper, whose slope the planner chooses. */
static const char *shape_higher_class(SpecVariant *variant) {
    Problem *problem = &variant->problem;
    Priority higher = FREE_PRIORITY;
    for (const Flow *flow = problem->flows; flow < problem->flows + problem->flow_count; flow++) {
        if (!flow_needs_windows(flow) && flow->priority > variant->flow->priority) {
            higher = flow->priority < higher ? flow->priority : higher;
        }
    }
    for (Link *link = problem->links; link < problem->links + problem->link_count; link++) {
        if (higher == FREE_PRIORITY || priority_in(link_shaped(link), higher) ||
            priority_count(link_shaped(link)) + 1 >= link->queues) {
            return NULL;
        }
        link->credit_shaped |= (PrioritySet)(1U << higher);
    }
    return arena_printf(variant->arena, "%d in `credit_shaped` on every port", higher);
}

static const char *make_express(SpecVariant *variant) {
    Problem *problem = &variant->problem;
    Priority priority = variant->flow->priority;
    bool is_change = false;
    for (Link *link = problem->links; link < problem->links + problem->link_count; link++) {
        is_change |= !link->preemption || !priority_in(link->express, priority);
        link->preemption = true;
        link->express = link_express(problem, link) | (PrioritySet)(1U << priority);
    }
    return is_change && priority != problem_unlisted_priority(problem)
               ? arena_printf(variant->arena, "`preemption` with %d in `express` on every port",
                              priority)
               : NULL;
}

/* The frames of a payload share one window here, which is not the default. */
static const char *allow_windows(SpecVariant *variant) {
    Flow *flow = variant->flow;
    if (flow->scheduling != SCHEDULED_NEVER || flow->bucket ||
        !variant->problem.scheduled_priorities) {
        return NULL;
    }
    Cycle cycle = flow_exact_cycle(flow);
    Nanos period = capped_lcm(cycle.span, variant->problem.tick);
    if (period > MAX_TIME || cycles_in(cycle, period) > (flow->traffic ? MAX_INSTANCES : 1)) {
        return NULL;
    }
    if (flow->traffic) {
        TrafficSpec *traffic = ARENA_COPY(variant->arena, flow->traffic, 1);
        traffic->period = period;
        flow->traffic = traffic;
    }
    flow->scheduling = SCHEDULED_AUTO;
    return flow->traffic && flow->traffic->payload_bits && flow->frames > 1
               ? "windows, by `scheduled = auto` with `back_to_back = true`"
               : "windows, by `scheduled = auto`";
}

/* Whether all that `before` proves, is proved after the change, and the flow with a bound. */
static bool proves_more(const Proposal *before, const Proposal *after, FlowId flow,
                        uint32_t flow_count) {
    bool *was_at_fault = MEM_ARRAY(bool, flow_count);
    for (uint32_t i = 0; i < before->bounds.count; i++) {
        was_at_fault[before->plan->unscheduled[i].flow] =
            before->bounds.flows[i].verdict != VERDICT_PROVED;
    }
    was_at_fault[flow] = false;
    bool does = true;
    for (uint32_t i = 0; i < after->bounds.count; i++) {
        const FlowBound *bound = &after->bounds.flows[i];
        FlowId id = after->plan->unscheduled[i].flow;
        does &= was_at_fault[id] ||
                (bound->verdict == VERDICT_PROVED && (id != flow || bound->delay != UNLIMITED));
    }
    free(was_at_fault);
    return does;
}

static bool give_windows(Planner *trying, Proposal *proposal, FlowId flow) {
    trying->schedulable = split_schedulable(trying->job->problem, trying->job->arena);
    trying->scheduling = *trying->job;
    trying->scheduling.problem = trying->schedulable.part;
    trying->scheduling.router = router_new(trying->schedulable.part, trying->job->arena);
    Spreader *spreader = spreader_new(trying, proposal);
    bool is_placed = spreader_add(spreader, flow);
    spreader_free(spreader);
    router_free(trying->scheduling.router);
    return is_placed;
}

typedef enum { REMEDY_WORKS, REMEDY_FAILS, REMEDY_UNDECIDED } RemedyOutcome;

/* On the routes and windows of the best proposal. A change to the ports may take a class that those
 * windows need, so the verifier is asked too. */
static RemedyOutcome try_variant(Planner *planner, const SpecVariant *variant, FlowId flow) {
    Diag unheard = diag_silent();
    Job job = {.problem = &variant->problem,
               .arena = variant->arena,
               .diag = &unheard,
               .budget = planner->job->budget,
               .time_limit = planner->job->time_limit};
    Planner trying = *planner;
    trying.job = &job;
    Proposal *next = proposal_copy(&trying, planner->best);
    next->is_queued[flow] = true;
    bool wants_windows = variant->flow->scheduling != planner->job->problem->flows[flow].scheduling;
    RemedyOutcome outcome = REMEDY_FAILS;
    if (!wants_windows || give_windows(&trying, next, flow)) {
        if (!proposal_try(&trying, next)) {
            outcome = REMEDY_UNDECIDED;
        } else if (proves_more(planner->best, next, flow, job.problem->flow_count)) {
            outcome =
                verify_plan(job.problem, next->plan, &unheard) ? REMEDY_WORKS : REMEDY_UNDECIDED;
        }
    }
    planner->work = trying.work;
    proposal_free(next);
    diag_free(&unheard);
    return outcome;
}

static const char *remedy_for(Planner *planner, FlowId flow, int64_t start) {
    static SpecChange *const changes[] = {raise_priority, shape_asynchronously, shape_higher_class,
                                          make_express, allow_windows};
    const Problem *problem = planner->job->problem;
    Arena *arena = planner->job->arena;
    const char *lists[REMEDY_UNDECIDED] = {NULL, NULL};
    for (size_t i = 0; i < COUNT_OF(changes) && planner_may_go_on(planner, start); i++) {
        Arena scratch = {0};
        SpecVariant variant = {*problem, NULL, &scratch};
        variant.problem.links = ARENA_COPY(&scratch, problem->links, problem->link_count);
        variant.problem.flows = ARENA_COPY(&scratch, problem->flows, problem->flow_count);
        variant.flow = &variant.problem.flows[flow];
        const char *change = changes[i](&variant);
        RemedyOutcome outcome = change ? try_variant(planner, &variant, flow) : REMEDY_UNDECIDED;
        if (outcome != REMEDY_UNDECIDED) {
            const char *list = lists[outcome];
            lists[outcome] =
                arena_printf(arena, "%s%s%s", list ? list : "", list ? "; " : "", change);
        }
        arena_free(&scratch);
    }
    if (lists[REMEDY_WORKS]) {
        return arena_printf(arena, "tried, and each is enough: %s", lists[REMEDY_WORKS]);
    }
    return lists[REMEDY_FAILS]
               ? arena_printf(arena, "tried, and none is enough: %s", lists[REMEDY_FAILS])
               : NULL;
}

const char **remedies_find(Planner *planner) {
    const Problem *problem = planner->job->problem;
    const Proposal *best = planner->best;
    const char **remedies = ARENA_ARRAY(planner->job->arena, const char *, problem->flow_count);
    bool *is_wanting = MEM_ARRAY(bool, problem->flow_count);
    for (uint32_t i = 0; i < best->plan->rejected_count; i++) {
        is_wanting[best->plan->rejected[i].flow] = true;
    }
    for (uint32_t i = 0; i < best->bounds.count; i++) {
        is_wanting[best->plan->unscheduled[i].flow] =
            best->bounds.flows[i].verdict != VERDICT_PROVED;
    }
    int64_t start = planner->work;
    for (FlowId flow = 0, tried = 0; flow < problem->flow_count && tried < MOST_FLOWS; flow++) {
        if (is_wanting[flow] && best->trees[flow].hop_count > 0) {
            remedies[flow] = remedy_for(planner, flow, start);
            tried++;
        }
    }
    free(is_wanting);
    return remedies;
}
