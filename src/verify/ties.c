#include "verify/ties.h"

static TieLedger *ledger_of(Verifier *verifier) {
    const Problem *problem = verifier->problem;
    Arena *arena = &verifier->arena;
    if (!verifier->ledger) {
        TieLedger *ledger = verifier->ledger = ARENA_NEW(arena, TieLedger);
        ledger->flows = ARENA_ARRAY(arena, const PlanFlow *, problem->flow_count);
        ledger->listener_latencies = ARENA_ARRAY(arena, const Nanos *, problem->flow_count);
        ledger->tasks = ARENA_ARRAY(arena, const PlanTask *, problem_ties(problem)->task_count);
        ledger->chains = ARENA_ARRAY(arena, const PlanChain *, problem_ties(problem)->chain_count);
    }
    return verifier->ledger;
}

void verify_keep_outcomes(Verifier *verifier, const PlanFlow *planned) {
    uint32_t count = verifier->problem->flows[planned->flow].listeners.count;
    if (verifier->problem->ties && count > 1) {
        Nanos *latencies = ARENA_ARRAY(&verifier->arena, Nanos, count);
        for (uint32_t i = 0; i < count; i++) {
            latencies[i] = verifier->outcomes.items[i].latency;
        }
        ledger_of(verifier)->listener_latencies[planned->flow] = latencies;
    }
}

static void verify_all_are_held(Verifier *verifier) {
    const Ties *ties = problem_ties(verifier->problem);
    const char *status = plan_status_name(verifier->plan->status);
    for (TaskId id = 0; id < ties->task_count; id++) {
        if (!verifier->ledger->tasks[id]) {
            diag_error(verifier->diag, E_PLAN_TIE_LIST, ties->tasks[id].span,
                       "the status is `%s`, but the plan lacks task `%s`", status,
                       ties->tasks[id].name);
        }
    }
    for (ChainId id = 0; id < ties->chain_count; id++) {
        if (!verifier->ledger->chains[id]) {
            diag_error(verifier->diag, E_PLAN_TIE_LIST, ties->chains[id].span,
                       "the status is `%s`, but the plan lacks chain `%s`", status,
                       ties->chains[id].name);
        }
    }
}

void verify_ties(Verifier *verifier) {
    const Plan *plan = verifier->plan;
    if (!verifier->problem->ties && plan->ties.task_count + plan->ties.chain_count == 0) {
        return;
    }
    TieLedger *ledger = ledger_of(verifier);
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        ledger->flows[plan_held_flow(plan, i)->flow] = plan_held_flow(plan, i);
    }
    size_t errors_before = verifier->diag->error_count;
    verify_tasks(verifier);
    if (verifier->diag->error_count == errors_before) {
        verify_chains(verifier);
    }
    if (verifier->diag->error_count == errors_before) {
        verify_constraints(verifier);
    }
    if (verifier->diag->error_count == errors_before && plan_claims_all(plan)) {
        verify_all_are_held(verifier);
    }
}
