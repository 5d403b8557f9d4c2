/* verify.c: what a plan says of itself as a whole. The parts in verify/ check flows and links. */
#include "verify/verify.h"

#include "base/parallel.h"
#include "net/ties/ties.h"
#include "plan/file/json_cursor.h"
#include "verify/verifier.h"

static Span at_plan(const Plan *plan) {
    return plan->source ? span_of_file(plan->source) : NO_SPAN;
}

static void report_unknown(Verifier *verifier, const char *name, Span span) {
    Suggestion suggestion = {.word = name};
    /* Another index is no slip of the pen. */
    bool is_worth_guessing = !strchr(name, '[') && !diag_is_full(verifier->diag);
    for (FlowId id = 0; is_worth_guessing && id < verifier->problem->flow_count; id++) {
        suggestion_offer(&suggestion, verifier->problem->flows[id].name);
    }
    diag_error(verifier->diag, E_PLAN_UNKNOWN_FLOW, span, "the spec has no flow `%s`", name);
    if (suggestion.best) {
        diag_help(verifier->diag, "did you mean `%s`?", suggestion.best);
    } else {
        diag_help(verifier->diag, "give the spec and the -D values that the plan was made for");
    }
}

/* Ticks off one entry of a list of flows. True if it is the first for a flow of the spec. */
static bool tick_off(Verifier *verifier, bool *is_listed, FlowId id, const char *name, Span span) {
    if (id != NONE && !is_listed[id]) {
        is_listed[id] = true;
        return true;
    }
    span = diag_is_full(verifier->diag) ? NO_SPAN : span_of_member(span, "name");
    if (id == NONE) {
        report_unknown(verifier, name, span);
    } else {
        diag_error(verifier->diag, E_PLAN_FLOW_TWICE, span, "the plan lists flow `%s` twice", name);
    }
    return false;
}

static bool verify_flow(Verifier *verifier, void *unused, size_t index) {
    (void)unused;
    const PlanFlow *planned = &verifier->plan->flows[index];
    return planned->flow != NONE && verify_request(verifier, planned, true) &&
           verify_route(verifier, planned) && verify_timing(verifier, planned);
}

static bool verify_flows_shared(Verifier *verifier) {
    enum { FLOWS_AT_A_TIME = 1024 };
    const Plan *plan = verifier->plan;
    if (parallel_workers(plan->flow_count, FLOWS_AT_A_TIME) == 1) {
        return false;
    }
    for (uint32_t i = 0; i < plan->flow_count && !verifier->queued; i++) {
        if (plan->flows[i].ready_after) {
            verifier->queued = ARENA_ARRAY(&verifier->arena, Nanos *, plan->flow_count);
        }
    }
    return verify_shared(verifier, plan->flow_count, FLOWS_AT_A_TIME, verify_flow, NULL);
}

/* Adds to `sound` the planned flows whose hops are true, and so can be compared with each other. */
static void verify_flows(Verifier *verifier, IdVec *sound) {
    const Problem *problem = verifier->problem;
    const Plan *plan = verifier->plan;
    bool *is_listed = ARENA_ARRAY(&verifier->arena, bool, problem->flow_count);
    bool are_sound = verify_flows_shared(verifier);
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        const PlanFlow *planned = &plan->flows[i];
        if (tick_off(verifier, is_listed, planned->flow, planned->name, planned->span) &&
            (are_sound || verify_flow(verifier, NULL, i))) {
            VEC_PUSH(sound, i);
            verify_keep_outcomes(verifier, planned);
        }
    }
    bool are_routed = true;
    for (uint32_t i = 0; i < plan->unscheduled_count; i++) {
        const PlanFlow *planned = &plan->unscheduled[i];
        are_routed &= tick_off(verifier, is_listed, planned->flow, planned->name, planned->span) &&
                      verify_request(verifier, planned, false) && verify_route(verifier, planned);
    }
    if (are_routed) {
        verify_shapers(verifier);
    }
    for (uint32_t i = 0; i < plan->rejected_count; i++) {
        const Rejection *rejection = &plan->rejected[i];
        tick_off(verifier, is_listed, rejection->flow, rejection->name, rejection->span);
    }
    for (FlowId id = 0; id < problem->flow_count; id++) {
        if (!is_listed[id]) {
            diag_error(verifier->diag, E_PLAN_FLOW_MISSING, problem->flows[id].span,
                       "the plan neither holds nor rejects flow `%s`", problem->flows[id].name);
            diag_help(verifier->diag,
                      "if the flow is new, add it with `tsnc update`, or plan again");
        }
    }
}

static void verify_header(const Problem *problem, const Plan *plan, Diag *diag) {
    if (plan->tick != problem->tick) {
        diag_error(diag, E_PLAN_OTHER_SPEC, plan->tick_span,
                   "the plan has a tick of %s, but the spec one of %s", show_time(plan->tick).text,
                   show_time(problem->tick).text);
    }
    const Ties *ties = problem_ties(problem);
    bool lacks_ties =
        plan->ties.task_count < ties->task_count || plan->ties.chain_count < ties->chain_count;
    if (plan_claims_all(plan) ? plan->rejected_count > 0
                              : plan->rejected_count == 0 && !lacks_ties) {
        diag_error(diag, E_PLAN_STATUS, plan->status_span,
                   "the status is `%s`, but the plan rejects %u flow%s",
                   plan_status_name(plan->status), plan->rejected_count,
                   plural(plan->rejected_count));
    }
}

/* Whether the plan states the spec's objective, so that there is a value to check. */
static bool verify_objective_name(const Problem *problem, const Plan *plan, Diag *diag) {
    if (plan->objective == problem->objective) {
        return plan->objective != OBJECTIVE_NONE;
    }
    if (problem->objective == OBJECTIVE_NONE) {
        diag_warning(diag, W_PLAN_OBJECTIVE_UNCHECKED, plan->objective_span,
                     "the spec has no objective, so the plan's %s is not checked",
                     objective_name(plan->objective));
    } else if (plan->objective != OBJECTIVE_NONE) {
        diag_error(diag, E_PLAN_OBJECTIVE, plan->objective_span,
                   "the plan's objective is %s, but the spec minimizes %s",
                   objective_name(plan->objective), objective_name(problem->objective));
    } else if (plan_claims_all(plan)) {
        diag_error(diag, E_PLAN_OBJECTIVE, at_plan(plan), "the plan does not state its %s",
                   objective_name(problem->objective));
    }
    return false;
}

static void verify_objective_value(const Problem *problem, const Plan *plan, int64_t value,
                                   Diag *diag) {
    const char *name = objective_name(plan->objective);
    Shown real = show_decimal(value + objective_offset(problem), objective_scale(problem));
    int64_t bound = plan->lower_bound;
    if (plan->objective_value != value) {
        diag_error(diag, E_PLAN_OBJECTIVE, span_of_member(plan->objective_span, "value"),
                   "the plan's %s is %s, not the value that it states", name, real.text);
    } else if (plan_claims_all(plan) && bound > value) {
        diag_error(diag, E_PLAN_OBJECTIVE, span_of_member(plan->objective_span, "lower_bound"),
                   "the plan's %s of %s is below its lower bound", name, real.text);
    } else if (plan->status == PLAN_OPTIMAL && bound > 0 && bound < value) {
        diag_error(diag, E_PLAN_STATUS, plan->status_span,
                   "the status is `optimal`, but the %s of %s is above its lower bound", name,
                   real.text);
    }
}

static int64_t total_latency(const Plan *plan) {
    int64_t total = 0;
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        total = capped_add(total, plan->flows[i].latency);
    }
    return total;
}

static int64_t makespan(const Plan *plan) {
    Nanos latest = 0;
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        latest = max64(latest, plan_phase(&plan->flows[i]) + plan->flows[i].latency);
    }
    return latest;
}

static int64_t objective_value(const Verifier *verifier, int64_t peak) {
    const Plan *plan = verifier->plan;
    switch (plan->objective) {
    case OBJECTIVE_PEAK_METRIC:
        return peak;
    case OBJECTIVE_CHAIN_LATENCY:
    case OBJECTIVE_LINEAR:
        return verify_linear_objective(verifier);
    case OBJECTIVE_MAKESPAN:
        return makespan(plan);
    default:
        return total_latency(plan);
    }
}

static void verify_utility(const Problem *problem, const Plan *plan, Diag *diag) {
    if (!plan->states_utility && plan->utility_bound == 0) {
        return;
    }
    int64_t value = plan_utility(problem, plan);
    Shown real = show_decimal(value, problem->utility_scale);
    if (plan->states_utility && plan->stated_utility != value) {
        diag_error(diag, E_PLAN_UTILITY, span_of_member(plan->utility_span, "value"),
                   "the plan's utility is %s, not the value that it states", real.text);
    } else if (plan->utility_bound != 0 && plan->utility_bound < value) {
        diag_error(diag, E_PLAN_UTILITY, span_of_member(plan->utility_span, "upper_bound"),
                   "the plan's utility of %s is above its upper bound", real.text);
    }
}

bool verify_plan(const Problem *problem, const Plan *plan, Diag *diag) {
    size_t errors_before = diag->error_count;
    Verifier verifier = verifier_new(problem, plan, diag);
    verify_header(problem, plan, diag);
    bool has_value = verify_objective_name(problem, plan, diag);
    bool by_peak = has_value && problem->objective == OBJECTIVE_PEAK_METRIC;
    IdVec sound = {0};
    verify_flows(&verifier, &sound);
    int64_t peak = 0;
    verify_links(&verifier, (IdList){sound.items, (uint32_t)sound.count}, by_peak ? &peak : NULL);
    if (diag->error_count == errors_before) {
        verify_ties(&verifier);
    }
    if (has_value && diag->error_count == errors_before) {
        verify_objective_value(problem, plan, objective_value(&verifier, peak), diag);
    }
    if (diag->error_count == errors_before) {
        verify_utility(problem, plan, diag);
    }
    VEC_FREE(&sound);
    verifier_free(&verifier);
    return diag->error_count == errors_before;
}

bool verify_gave_up(const Diag *diag) {
    size_t count = 0;
    for (size_t i = 0; i < diag->parts.count; i++) {
        const char *code = diag->parts.items[i].code;
        count += code && strcmp(code, E_PLAN_TOO_MANY_CYCLES) == 0;
    }
    return count > 0 && count == diag->shown[PART_ERROR];
}
