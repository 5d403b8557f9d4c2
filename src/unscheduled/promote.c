/* promote.c: `scheduled = auto`. Flows get windows, the furthest from a proof first, until all
 * deadlines are proved. */
#include "schedule/search/search.h"
#include "unscheduled/spread.h"
#include "unscheduled/steps.h"

enum {
    /* A round promotes this part of the flows that are not proved, or of those promoted so far. */
    PARTS = 8,
    SEARCH_PATIENCE = 2000,
};

static bool promote(const Planner *planner, Spreader *spreader, const Proposal *next, FlowId flow) {
    return planner_may_choose(planner, flow) && next->is_queued[flow] &&
           spreader_add(spreader, flow);
}

/* A flow that can have no windows may gain if one beside or above it gets them. */
static bool promote_rival(const Planner *planner, Spreader *spreader, const Proposal *next,
                          const FlowBound *bound) {
    const Network *network = planner->best->bounds.network;
    const Queue *culprit = bounds_culprit(&planner->best->bounds, bound);
    const QueueVisit *largest = NULL;
    for (const Queue *queue = culprit - culprit->rank; queue <= culprit; queue++) {
        for (uint32_t i = 0; i < queue->visits.count; i++) {
            const QueueVisit *visit = &network->visits[queue->visits.ids[i]];
            FlowId flow = network->plan->unscheduled[visit->flow].flow;
            bool is_larger = !largest || visit->burst > largest->burst;
            largest = is_larger && planner_may_choose(planner, flow) && next->is_queued[flow]
                          ? visit
                          : largest;
        }
    }
    return largest &&
           promote(planner, spreader, next, network->plan->unscheduled[largest->flow].flow);
}

/* Whatever it scores. */
static bool adopt_in_time(Planner *planner, Proposal *proposal) {
    bool is_judged = proposal_try(planner, proposal);
    if (is_judged) {
        planner_adopt(planner, proposal);
    } else {
        proposal_free(proposal);
    }
    return is_judged;
}

/* Returns how many it promoted. */
static size_t promote_some(Planner *planner, size_t so_far) {
    const Proposal *best = planner->best;
    IdVec unproved = proposal_unproved(best);
    size_t wanted = 1 + (unproved.count > so_far ? unproved.count : so_far) / PARTS;
    Proposal *next = proposal_copy(planner, best);
    Spreader *spreader = spreader_new(planner, next);
    size_t count = 0;
    for (size_t i = 0; i < unproved.count && count < wanted; i++) {
        const FlowBound *bound = &best->bounds.flows[unproved.items[i]];
        count += promote(planner, spreader, next, proposal_flow(best, bound));
    }
    for (size_t i = 0, own = count; i < unproved.count && own == 0 && count < wanted; i++) {
        count += promote_rival(planner, spreader, next, &best->bounds.flows[unproved.items[i]]);
    }
    if (count > 0) {
        spreader_sweep(spreader, 1);
    }
    spreader_free(spreader);
    VEC_FREE(&unproved);
    if (count == 0) {
        proposal_free(next);
        return 0;
    }
    return adopt_in_time(planner, next) ? count : 0;
}

/* More windows may do harm for a while, so this goes on regardless, and returns to the best. */
static void promote_greedily(Planner *planner) {
    Proposal *kept = proposal_copy(planner, planner->best);
    Score score = planner->best->score;
    uint32_t scheduled = planner->best->plan->flow_count;
    size_t so_far = 0;
    while (planner->best->bounds.unproved > 0 && planner_may_go_on(planner, planner->work)) {
        size_t count = promote_some(planner, so_far);
        if (count == 0) {
            break;
        }
        so_far += count;
        if (planner->best->score.lost < score.lost || planner->best->score.faults < score.faults) {
            proposal_free(kept);
            kept = proposal_copy(planner, planner->best);
            score = planner->best->score;
            scheduled = planner->best->plan->flow_count;
        }
    }
    if (planner->best->plan->flow_count == scheduled) {
        proposal_free(kept);
    } else {
        adopt_in_time(planner, kept);
    }
}

static void search_among(const Planner *planner, const bool *is_chosen, Patience patience,
                         Proposal *next) {
    Split split = split_chosen(planner->job->problem, is_chosen, planner->job->arena);
    Job job = split_job(&split, planner->job);
    job.budget = budget_slice(&job.budget, budget_left(&job.budget) / 2);
    job.on_progress = NULL;
    Answer answer = split_answer(&split, &next->answer, job.arena);
    search_with_patience(&job, patience, &answer);
    split_job_free(&split, &job);
    split_copy_tasks(&split, &answer, &next->answer);
    for (FlowId id = 0; id < split.flows.count; id++) {
        FlowId flow = split.flows.ids[id];
        next->answer.placements[flow] = answer.placements[id];
        next->is_queued[flow] = !is_placed(&answer.placements[id]) && next->trees[flow].hop_count;
    }
    proposal_changes_windows(next);
}

/* The search may move flows to make room, and lets frames wait. It gets the flows that have
 * windows, and those that are not proved, or else all. */
static void promote_by_search(Planner *planner, bool takes_all) {
    const Proposal *best = planner->best;
    const Problem *problem = planner->job->problem;
    Proposal *next = proposal_copy(planner, best);
    bool *is_chosen = ARENA_ARRAY(&next->arena, bool, problem->flow_count);
    bool is_worth_it = false;
    for (uint32_t i = 0; i < best->bounds.count; i++) {
        FlowId flow = best->plan->unscheduled[i].flow;
        bool is_wanting = takes_all || best->bounds.flows[i].verdict != VERDICT_PROVED;
        is_chosen[flow] = is_wanting && planner_may_choose(planner, flow);
        is_worth_it |= is_chosen[flow];
    }
    for (uint32_t i = 0; i < best->plan->flow_count; i++) {
        is_chosen[best->plan->flows[i].flow] = true;
        is_worth_it &= !planner->is_fixed[best->plan->flows[i].flow];
    }
    if (!is_worth_it) {
        proposal_free(next);
        return;
    }
    search_among(planner, is_chosen, (Patience){SEARCH_PATIENCE, 0}, next);
    planner_offer(planner, next);
}

static bool has_choice(const Planner *planner) {
    bool has = false;
    for (FlowId flow = 0; flow < planner->job->problem->flow_count; flow++) {
        has |= planner_may_choose(planner, flow);
    }
    return has;
}

void step_promote(Planner *planner) {
    if (planner->best->bounds.unproved == 0 || !has_choice(planner)) {
        return;
    }
    promote_greedily(planner);
    step_spread(planner);
    for (int takes_all = 0; takes_all <= 1; takes_all++) {
        if (planner->best->bounds.unproved > 0 && planner_may_go_on(planner, planner->work)) {
            promote_by_search(planner, takes_all);
        }
    }
}

void step_optimize(Planner *planner) {
    const Problem *problem = planner->job->problem;
    const Plan *plan = planner->best->plan;
    if (problem->objective == OBJECTIVE_NONE || planner->old ||
        planner->best->bounds.unproved > 0) {
        return;
    }
    Proposal *next = proposal_copy(planner, planner->best);
    bool *is_chosen = ARENA_ARRAY(&next->arena, bool, problem->flow_count);
    bool may_move = planner_may_go_on(planner, planner->work);
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        is_chosen[plan->flows[i].flow] = true;
        may_move &= !planner->is_fixed[plan->flows[i].flow];
    }
    if (may_move) {
        search_among(planner, is_chosen, (Patience){0, SEARCH_PATIENCE}, next);
    }
    if (may_move && proposal_try(planner, next) && next->bounds.unproved == 0) {
        planner_adopt(planner, next);
    } else {
        proposal_free(next);
    }
}
