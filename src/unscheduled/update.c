#include "unscheduled/update.h"

#include "net/check/check.h"
#include "schedule/exact/exact.h"
#include "transition/codes.h"
#include "unscheduled/stages.h"

static const char *why_no_room(const Budget *budget, bool is_defensive) {
    if (budget_spent(budget)) {
        return budget_interrupted(budget) ? "the search was interrupted"
                                          : "the search ran out of time";
    }
    return is_defensive ? "no room was found without moving an active flow"
                        : "no room was found beside the active flows";
}

/* For the flows that are left out, and that no proof accounts for. */
static void give_reasons(const Transition *transition, const char *no_room, Answer *answer,
                         Arena *arena) {
    for (FlowId flow = 0; flow < transition->problem->flow_count; flow++) {
        const char *why = transition->flows[flow].why;
        if (!is_placed(&answer->placements[flow]) && !answer->reasons[flow]) {
            answer->reasons[flow] = why ? arena_printf(arena, "%s, and %s", why, no_room) : no_room;
        }
    }
}

/* A cable that is gone may have forced a flow's copies together. */
static void check_new_routes(const Job *job, const Transition *transition) {
    const Problem *problem = job->problem;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (problem->flows[flow].redundancy > 1 && transition->flows[flow].role != ROLE_ACTIVE &&
            router_candidate(job->router, flow, 0)) {
            check_single_points(problem, job->router, flow, job->diag);
        }
    }
}

/* For a problem whose flows all get windows. NULL if the old plan collides with itself. */
static Transition *update_windows(const Job *job, const Plan *old, UpdateOptions options,
                                  Answer *answer) {
    const Problem *problem = job->problem;
    Transition *transition = transition_new(problem, old, job->arena);
    *answer = answer_empty(problem, job->arena);
    if (!update_plan(job, transition, options, answer)) {
        return NULL;
    }
    const char *no_room = why_no_room(&job->budget, options.is_defensive);
    if (answer_is_complete(problem, answer)) {
        check_new_routes(job, transition);
    } else if (!check_problem(problem, job->router, &job->budget, job->diag, answer->reasons,
                              job->arena)) {
        answer->proof = PROOF_INFEASIBLE;
    }
    give_reasons(transition, no_room, answer, job->arena);
    return transition;
}

static const Plan *without_flows(const Problem *problem, const Plan *old, const bool *is_gone,
                                 Arena *arena) {
    Plan *copy = ARENA_COPY(arena, old, 1);
    copy->flows = ARENA_COPY(arena, old->flows, old->flow_count);
    for (PlanFlow *flow = copy->flows; flow < copy->flows + copy->flow_count; flow++) {
        if (flow->flow != NONE &&
            (is_gone[flow->flow] || problem->flows[flow->flow].scheduling == SCHEDULED_NEVER)) {
            flow->flow = NONE;
        }
    }
    return copy;
}

const Plan *whole_spec_predecessor(const Problem *problem, const Plan *old, const Plan *plan,
                                   Arena *arena) {
    if (!stages_are_needed(problem)) {
        return old;
    }
    bool *is_gone = ARENA_ARRAY(arena, bool, problem->flow_count);
    for (uint32_t i = 0; i < plan->unscheduled_count; i++) {
        is_gone[plan->unscheduled[i].flow] = true;
    }
    return without_flows(problem, old, is_gone, arena);
}

/* The flows that need windows, and those that may keep the ones they have. */
static Split split_for_update(const Problem *problem, const Plan *old, Arena *arena) {
    bool *is_chosen = ARENA_ARRAY(arena, bool, problem->flow_count);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        is_chosen[flow] = flow_needs_windows(&problem->flows[flow]);
    }
    for (const PlanFlow *flow = old->flows; flow < old->flows + old->flow_count; flow++) {
        if (flow->flow != NONE && problem->flows[flow->flow].scheduling == SCHEDULED_AUTO) {
            is_chosen[flow->flow] = true;
        }
    }
    return split_chosen(problem, is_chosen, arena);
}

/* One try at the update, up to the first analysis. */
typedef struct {
    Planner planner;
    Split split;
    const Transition *windows; /* of the part */
    uint32_t harmed;           /* running flows that are not proved even without any request */
} UpdateAttempt;

static void mark_running(UpdateAttempt *attempt) {
    Planner *planner = &attempt->planner;
    const Problem *problem = planner->job->problem;
    planner->is_running = ARENA_ARRAY(planner->job->arena, bool, problem->flow_count);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        planner->is_running[flow] = planner->is_fixed[flow] =
            planner->best->trees[flow].hop_count > 0;
    }
    for (FlowId id = 0; id < attempt->split.flows.count; id++) {
        FlowId flow = attempt->split.flows.ids[id];
        Role role = attempt->windows->flows[id].role;
        planner->is_running[flow] = role == ROLE_ACTIVE || role == ROLE_DISPLACED;
        planner->is_fixed[flow] = role != ROLE_NEW;
    }
}

/* No request is to blame for these, so they become requests themselves. */
static uint32_t release_harmed(Planner *planner) {
    if (planner->best->bounds.unproved == 0) {
        return 0;
    }
    Proposal *alone = proposal_copy(planner, planner->best);
    for (FlowId flow = 0; flow < planner->job->problem->flow_count; flow++) {
        if (!planner->is_running[flow]) {
            alone->is_queued[flow] = false;
            alone->answer.placements[flow] = (Placement){0};
        }
    }
    proposal_judge(planner, alone);
    uint32_t harmed = alone->bounds.unproved;
    for (uint32_t i = 0; i < alone->bounds.count; i++) {
        FlowId flow = alone->plan->unscheduled[i].flow;
        if (alone->bounds.flows[i].verdict != VERDICT_PROVED) {
            planner->is_running[flow] = false;
            planner->is_fixed[flow] = planner->job->problem->flows[flow].pinned;
        }
    }
    proposal_free(alone);
    return harmed;
}

static bool attempt_update(const Job *job, const Plan *old, UpdateOptions options,
                           UpdateAttempt *attempt) {
    const Split *split = &attempt->split;
    Job part = stage_engine_job(split, job);
    Answer answer;
    attempt->windows = update_windows(&part, split_plan(split, old, job->arena), options, &answer);
    split_job_free(split, &part);
    if (!attempt->windows) {
        return false;
    }
    for (FlowId id = 0; id < split->flows.count; id++) { /* a proof may rest on such a flow */
        answer.proof = flow_needs_windows(&split->part->flows[id]) ? answer.proof : PROOF_NONE;
    }
    attempt->planner = planner_new(job);
    Planner *planner = &attempt->planner;
    planner->old = old;
    routes_of_plan(&planner->routes, old, planner->best->trees);
    mark_running(attempt);
    stage_take_answer(planner, split, &answer);
    stage_queue_flows(planner, true);
    attempt->harmed = release_harmed(planner);
    return true;
}

/* Moving active flows may be what harms them. */
static void retry_defensively(const Job *job, const Plan *old, UpdateOptions options,
                              UpdateAttempt *attempt) {
    Diag unheard = {0};
    Job quiet = *job;
    quiet.diag = &unheard;
    options.is_defensive = true;
    UpdateAttempt other = {.split = attempt->split};
    if (attempt_update(&quiet, old, options, &other)) {
        other.planner.job = job;
        other.planner.scheduling.diag = job->diag;
        bool is_better = other.harmed < attempt->harmed;
        planner_free(is_better ? &attempt->planner : &other.planner);
        *attempt = is_better ? other : *attempt;
    }
    diag_free(&unheard);
}

/* The part's transition, numbered as the whole. */
static const Transition *widen(const Job *job, const Plan *old, const UpdateAttempt *attempt,
                               const Plan *plan) {
    const Plan *before = whole_spec_predecessor(job->problem, old, plan, job->arena);
    Transition *whole = transition_new(job->problem, before, job->arena);
    for (FlowId id = 0; id < attempt->split.flows.count; id++) {
        Standing *standing = &whole->flows[attempt->split.flows.ids[id]];
        const PlanFlow *ran = standing->old;
        if (ran) {
            *standing = attempt->windows->flows[id];
            standing->old = ran;
        }
    }
    return whole;
}

/* A transition knows only the flows that had windows. */
static void warn_of_unscheduled(const Planner *planner, const Plan *old) {
    const Proposal *best = planner->best;
    Diag *diag = planner->job->diag;
    for (const PlanFlow *ran = old->unscheduled; ran < old->unscheduled + old->unscheduled_count;
         ran++) {
        if (ran->flow == NONE) {
            continue;
        }
        const Flow *flow = &planner->job->problem->flows[ran->flow];
        bool is_queued = best->is_queued[ran->flow];
        if (!is_queued && !is_placed(&best->answer.placements[ran->flow])) {
            diag_warning(diag, W_FLOW_STOPS, flow->span,
                         "`%s` runs now, but the new plan stops it: %s", flow->name,
                         best->answer.reasons[ran->flow]);
        } else if (!is_queued ||
                   !trees_are_same(best->trees[ran->flow], (Trees){ran->hops, ran->hop_count})) {
            diag_warning(diag, W_DISPLACED, flow->span, "`%s` runs without windows, and now %s",
                         flow->name, is_queued ? "takes another route" : "gets some");
            diag_help(diag, "its frames may be lost or out of order during the switch");
        }
    }
}

static Successor annotate(const Job *job, const Transition *transition, const Answer *answer,
                          Plan *plan) {
    bool has_switch = transition_annotate(transition, answer, plan, job->diag);
    return (Successor){has_switch ? plan : NULL, transition};
}

Successor whole_spec_update(const Job *job, const Plan *old, UpdateOptions options) {
    Answer answer;
    if (!stages_are_needed(job->problem)) {
        const Transition *transition = update_windows(job, old, options, &answer);
        return transition ? annotate(job, transition, &answer,
                                     plan_from_answer(job->problem, &answer, job->arena))
                          : (Successor){0};
    }
    UpdateAttempt attempt = {.split = split_for_update(job->problem, old, job->arena)};
    if (!attempt_update(job, old, options, &attempt)) {
        return (Successor){0};
    }
    if (attempt.harmed > 0 && !options.is_defensive) {
        retry_defensively(job, old, options, &attempt);
    }
    stage_prove(&attempt.planner);
    warn_of_unscheduled(&attempt.planner, old);
    answer = attempt.planner.best->answer;
    Plan *plan = stage_finish(&attempt.planner);
    return annotate(job, widen(job, old, &attempt, plan), &answer, plan);
}
