#include "unscheduled/stages.h"

#include "base/text.h"
#include "calculus/network/reasons.h"
#include "plan/ties.h"
#include "unscheduled/codes.h"
#include "unscheduled/steps.h"

enum { ENGINE_QUARTERS = 3 }; /* of the time that is left */

bool stages_are_needed(const Problem *problem) {
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (!flow_needs_windows(&problem->flows[flow])) {
            return true;
        }
    }
    return false;
}

Job stage_engine_job(const Split *split, const Job *job) {
    Job part = split_job(split, job);
    part.budget = budget_slice(&job->budget, budget_left(&job->budget) / 4 * ENGINE_QUARTERS);
    return part;
}

/* What is proved of a part holds for the whole, if the part has only flows that need windows. */
void stage_take_answer(Planner *planner, const Split *split, const Answer *answer) {
    Answer *whole = &planner->best->answer;
    for (FlowId id = 0; id < split->flows.count; id++) {
        whole->placements[split->flows.ids[id]] = answer->placements[id];
        whole->reasons[split->flows.ids[id]] = answer->reasons ? answer->reasons[id] : NULL;
    }
    split_copy_tasks(split, answer, whole);
    whole->proof = answer->proof;
    whole->lower_bound = answer->lower_bound;
    whole->utility_bound = answer->utility_bound;
    for (FlowId flow = 0; flow < split->whole->flow_count && answer->utility_bound > 0; flow++) {
        whole->utility_bound +=
            split_find(split, flow) == NONE ? split->whole->flows[flow].utility : 0;
    }
}

static void check_routes(Planner *planner) {
    const Job *job = planner->job;
    Proposal *proposal = planner->best;
    const char **reasons = ARENA_ARRAY(&proposal->arena, const char *, job->problem->flow_count);
    if (!routes_check(&planner->routes, &job->budget, reasons, job->diag)) {
        proposal->answer.proof = PROOF_INFEASIBLE;
    }
    for (FlowId flow = 0; flow < job->problem->flow_count; flow++) {
        proposal->answer.reasons[flow] =
            reasons[flow] ? reasons[flow] : proposal->answer.reasons[flow];
    }
}

void stage_queue_flows(Planner *planner, bool warns) {
    Proposal *proposal = planner->best;
    IdList flows = planner->routes.split.flows;
    Budget budget = planner_last_budget(planner);
    bool needs_check = false;
    for (const FlowId *flow = flows.ids; flow < flows.ids + flows.count; flow++) {
        Trees *trees = &proposal->trees[*flow];
        if (trees->hop_count == 0 && budget_spent(&budget)) {
            proposal->answer.reasons[*flow] = "there was no time left to route it";
        } else if (trees->hop_count == 0) {
            *trees = routes_quickest(&planner->routes, *flow);
            bool has_copies = planner->job->problem->flows[*flow].redundancy > 1;
            needs_check |= trees->hop_count == 0 || (warns && has_copies);
            proposal->answer.reasons[*flow] = "no route was found for it";
        }
        proposal->is_queued[*flow] =
            trees->hop_count > 0 && !is_placed(&proposal->answer.placements[*flow]);
    }
    if (needs_check) {
        check_routes(planner);
    }
    proposal_judge(planner, proposal);
}

static void tune(Planner *planner) {
    step_tune_slopes(planner);
    step_reroute(planner);
    step_spread(planner);
    step_shake(planner);
    step_tune_slopes(planner);
}

/* A chain that has lost a flow goes whole. Returns whether that changed the plan. */
static bool drop_broken_chains(Planner *planner) {
    const Job *job = planner->job;
    if (!job->problem->ties) {
        return false;
    }
    Proposal *next = proposal_copy(planner, planner->best);
    if (!answer_drop_loose_steps(job->problem, &next->answer, next->is_queued, planner->is_running,
                                 job->arena)) {
        proposal_free(next);
        return false;
    }
    proposal_judge(planner, next);
    planner_adopt(planner, next);
    return true;
}

void stage_prove(Planner *planner) {
    job_flush(planner->job);
    tune(planner);
    uint32_t scheduled = planner->best->plan->flow_count;
    step_promote(planner);
    if (planner->best->plan->flow_count != scheduled) {
        tune(planner);
        step_demote(planner);
        step_optimize(planner);
    }
    do {
        step_shed(planner);
    } while (drop_broken_chains(planner));
}

Plan *stage_finish(Planner *planner) {
    Plan *plan = planner->best->plan;
    bounds_warn_of_missing(&planner->best->bounds, planner->job->diag);
    arena_absorb(planner->job->arena, &planner->best->arena);
    planner_free(planner);
    return plan;
}
