#include "unscheduled/proposal.h"

#include "base/heap.h"
#include "net/ties/index.h"
#include "plan/ties.h"

/* An analysis may outlast the time limit by this much, since nothing is proved without one. */
#define GRACE (NANOS_PER_SECOND * 6 / 10)

enum {
    /* A step gets this much work for each millisecond of the time limit: about a twentieth of it.
     */
    STEPS_PER_MILLISECOND = 1000,
    /* Time is kept for this many analyses, in which flows that are not proved are left out. */
    LAST_ANALYSES = 3,
    LAYOUT_STEPS = 20, /* for each hop of a plan */
    MOST_EXCESS = 4096,
};

Planner planner_new(const Job *job) {
    const Problem *problem = job->problem;
    Planner planner = {.job = job,
                       .routes = routes_new(problem, job->arena),
                       .schedulable = split_schedulable(problem, job->arena),
                       .is_fixed = ARENA_ARRAY(job->arena, bool, problem->flow_count),
                       .is_tied = flows_that_are_tied(problem, job->arena),
                       .best = MEM_ARRAY(Proposal, 1),
                       .rng = {job->seed}};
    planner.scheduling = split_job(&planner.schedulable, job);
    Proposal *empty = planner.best;
    empty->answer = answer_empty(problem, &empty->arena);
    empty->trees = ARENA_ARRAY(&empty->arena, Trees, problem->flow_count);
    empty->is_queued = ARENA_ARRAY(&empty->arena, bool, problem->flow_count);
    empty->weights = ARENA_ARRAY(&empty->arena, SlopeWeights, problem->link_count);
    return planner;
}

void planner_free(Planner *planner) {
    proposal_free(planner->best);
    split_job_free(&planner->schedulable, &planner->scheduling);
    routes_free(&planner->routes);
}

bool planner_may_go_on(const Planner *planner, int64_t start) {
    const Job *job = planner->job;
    int64_t allowed = job->time_limit / (NANOS_PER_SECOND / 1000) * STEPS_PER_MILLISECOND;
    return planner->work - start < allowed &&
           budget_left(&job->budget) > LAST_ANALYSES * planner->longest_wait;
}

Budget planner_last_budget(const Planner *planner) {
    return (Budget){capped_add(planner->job->budget.deadline, GRACE), NULL};
}

Proposal *proposal_copy(const Planner *planner, const Proposal *proposal) {
    const Problem *problem = planner->job->problem;
    Proposal *copy = MEM_ARRAY(Proposal, 1);
    Arena *arena = &copy->arena;
    copy->answer = proposal->answer;
    copy->answer.placements = ARENA_COPY(arena, proposal->answer.placements, problem->flow_count);
    copy->answer.reasons =
        (const char **)ARENA_COPY(arena, proposal->answer.reasons, problem->flow_count);
    copy->answer.task_starts =
        ARENA_COPY(arena, proposal->answer.task_starts, problem_ties(problem)->task_count);
    copy->trees = ARENA_COPY(arena, proposal->trees, problem->flow_count);
    copy->is_queued = ARENA_COPY(arena, proposal->is_queued, problem->flow_count);
    copy->weights = ARENA_COPY(arena, proposal->weights, problem->link_count);
    return copy;
}

void proposal_free(Proposal *proposal) {
    arena_free(&proposal->arena);
    free(proposal);
}

/* To plan_from_answer the queued flows are left out; they move to the plan's other list. */
static Plan *lay_out(const Problem *problem, Proposal *proposal) {
    Plan *plan = plan_from_answer(problem, &proposal->answer, &proposal->arena);
    uint32_t count = plan->rejected_count;
    plan->unscheduled = ARENA_ARRAY(&proposal->arena, PlanFlow, count);
    plan->rejected_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        FlowId id = plan->rejected[i].flow;
        if (proposal->is_queued[id]) {
            plan->unscheduled[plan->unscheduled_count++] =
                (PlanFlow){.name = problem->flows[id].name,
                           .flow = id,
                           .priority = problem->flows[id].priority,
                           .hops = proposal->trees[id].hops,
                           .hop_count = proposal->trees[id].hop_count};
        } else {
            plan->rejected[plan->rejected_count++] = plan->rejected[i];
        }
    }
    plan_lay_out_ties(problem, &proposal->answer, proposal->is_queued, plan, &proposal->arena);
    plan_conclude(plan, &proposal->answer);
    return plan;
}

static Score score_of(const Problem *problem, const Proposal *proposal) {
    const Plan *plan = proposal->plan;
    Score score = {0,
                   plan->rejected_count + plan->ties.rejected_task_count +
                       plan->ties.rejected_chain_count + proposal->bounds.unproved,
                   0};
    for (uint32_t i = 0; i < plan->rejected_count; i++) {
        score.lost += problem->flows[plan->rejected[i].flow].utility;
    }
    for (uint32_t i = 0; i < proposal->bounds.count; i++) {
        const FlowBound *bound = &proposal->bounds.flows[i];
        if (bound->verdict != VERDICT_PROVED) {
            score.lost += bound->flow->utility;
            score.excess += min64(bounds_excess(bound), MOST_EXCESS);
        }
    }
    return score;
}

static bool judge_within(Planner *planner, Proposal *proposal, Budget budget) {
    const Problem *problem = planner->job->problem;
    Nanos start = clock_now();
    Plan *plan = lay_out(problem, proposal);
    Network *network = network_new(problem, plan, &(GateOptions){0}, &proposal->arena);
    slopes_choose(network, proposal->weights, planner->old, plan, &proposal->arena);
    proposal->plan = plan;
    proposal->bounds = bounds_of_network(network, &budget, &proposal->arena);
    proposal->score = score_of(problem, proposal);
    for (uint32_t i = 0; i < plan->unscheduled_count; i++) {
        plan->unscheduled[i].latency = proposal->bounds.flows[i].delay;
        plan->unscheduled[i].jitter = proposal->bounds.flows[i].jitter;
    }
    planner->work += network->work + problem->link_count + problem->flow_count;
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        planner->work += (int64_t)plan->flows[i].hop_count * LAYOUT_STEPS;
    }
    job_progress(planner->job,
                 (Progress){"bounds", problem->flow_count - proposal->score.faults, UNLIMITED});
    bool is_finished = !budget_spent(&budget);
    planner->longest_wait = max64(planner->longest_wait, is_finished ? clock_now() - start : 0);
    return is_finished;
}

void proposal_judge(Planner *planner, Proposal *proposal) {
    judge_within(planner, proposal, planner_last_budget(planner));
}

bool proposal_try(Planner *planner, Proposal *proposal) {
    const Budget *whole = &planner->job->budget;
    Nanos spare = budget_left(whole) - (LAST_ANALYSES - 1) * planner->longest_wait;
    bool is_finished = judge_within(planner, proposal, budget_slice(whole, max64(spare, 0)));
    if (!is_finished) {
        proposal->score = (Score){UNLIMITED, UINT32_MAX, UNLIMITED};
    }
    return is_finished;
}

bool score_is_better(Score a, Score b) {
    if (a.lost != b.lost) {
        return a.lost < b.lost;
    }
    return a.faults != b.faults ? a.faults < b.faults : a.excess < b.excess;
}

void planner_adopt(Planner *planner, Proposal *proposal) {
    if (proposal != planner->best) {
        proposal_free(planner->best);
        planner->best = proposal;
    }
}

bool planner_offer(Planner *planner, Proposal *proposal) {
    proposal_try(planner, proposal);
    bool is_better = score_is_better(proposal->score, planner->best->score);
    if (is_better) {
        planner_adopt(planner, proposal);
    } else {
        proposal_free(proposal);
    }
    return is_better;
}

IdVec proposal_unproved(const Proposal *proposal) {
    Heap heap = {0};
    for (uint32_t i = 0; i < proposal->bounds.count; i++) {
        const FlowBound *bound = &proposal->bounds.flows[i];
        if (bound->verdict != VERDICT_PROVED) {
            uint32_t worth = (uint32_t)min64(bound->flow->utility, UINT32_MAX);
            heap_push(&heap, (HeapItem){-bounds_excess(bound), worth, i});
        }
    }
    IdVec indices = {0};
    while (heap.count > 0) {
        uint32_t index = heap_pop(&heap).id;
        VEC_PUSH(&indices, index);
    }
    VEC_FREE(&heap);
    return indices;
}
