#include "net/ties/part.h"

#include "net/ties/avoided.h"

#include <string.h>

/* The part's number for each id of the whole, or NONE. */
typedef struct {
    uint32_t *flows;
    uint32_t *tasks;
    uint32_t *chains;
    Arena *arena;
} Renumbering;

static bool is_chosen(const bool *choice, uint32_t id) {
    return !choice || choice[id];
}

static uint32_t new_step_id(const Renumbering *ids, const ChainStep *step) {
    return (step->is_task ? ids->tasks : ids->flows)[step->id];
}

static uint32_t new_term_id(const Renumbering *ids, const LinearTerm *term) {
    return unknown_is_of_flow(term->kind)     ? ids->flows[term->id]
           : term->kind == UNKNOWN_TASK_PHASE ? ids->tasks[term->id]
                                              : ids->chains[term->id];
}

static void keep_tasks(const Ties *whole, const bool *choice, Renumbering *ids, Ties *part) {
    Task *tasks = ARENA_ARRAY(ids->arena, Task, whole->task_count);
    part->tasks = tasks;
    for (TaskId id = 0; id < whole->task_count; id++) {
        ids->tasks[id] = is_chosen(choice, id) ? part->task_count : NONE;
        if (ids->tasks[id] != NONE) {
            const char *name = whole->tasks[id].name;
            tasks[part->task_count++] = whole->tasks[id];
            strmap_add(&part->task_ids, ids->arena, name, strlen(name), ids->tasks[id]);
        }
    }
}

static bool has_all_steps(const Renumbering *ids, const Chain *chain) {
    for (uint32_t i = 0; i < chain->step_count; i++) {
        if (new_step_id(ids, &chain->steps[i]) == NONE) {
            return false;
        }
    }
    return true;
}

static Chain renumbered_chain(const Renumbering *ids, Chain chain) {
    ChainStep *steps = ARENA_COPY(ids->arena, chain.steps, chain.step_count);
    for (uint32_t i = 0; i < chain.step_count; i++) {
        steps[i].id = new_step_id(ids, &steps[i]);
    }
    Precedence *precedences = ARENA_COPY(ids->arena, chain.precedences, chain.precedence_count);
    for (uint32_t i = 0; i < chain.precedence_count; i++) {
        if (precedences[i].relay && precedences[i].relay->flow != NONE) {
            Relay *relay = ARENA_COPY(ids->arena, precedences[i].relay, 1);
            relay->flow = ids->flows[relay->flow];
            precedences[i].relay = relay;
        }
    }
    chain.steps = steps;
    chain.precedences = precedences;
    return chain;
}

static void keep_chains(const Ties *whole, const bool *choice, Renumbering *ids, Ties *part) {
    Chain *chains = ARENA_ARRAY(ids->arena, Chain, whole->chain_count);
    part->chains = chains;
    for (ChainId id = 0; id < whole->chain_count; id++) {
        const Chain *chain = &whole->chains[id];
        bool is_kept = is_chosen(choice, id) && has_all_steps(ids, chain);
        ids->chains[id] = is_kept ? part->chain_count : NONE;
        if (is_kept) {
            chains[part->chain_count++] = renumbered_chain(ids, *chain);
            strmap_add(&part->chain_ids, ids->arena, chain->name, strlen(chain->name),
                       ids->chains[id]);
        }
    }
}

static bool keeps_subject(const LinearTerm *term, void *ids) {
    return new_term_id(ids, term) != NONE;
}

static LinearSum renumbered_sum(const Renumbering *ids, LinearSum sum) {
    LinearTerm *terms = ARENA_ARRAY(ids->arena, LinearTerm, sum.term_count);
    uint32_t count = 0;
    for (uint32_t i = 0; i < sum.term_count; i++) {
        terms[count] = sum.terms[i];
        terms[count].id = new_term_id(ids, &sum.terms[i]);
        count += terms[count].id != NONE;
    }
    return (LinearSum){terms, count, sum.constant};
}

static Condition renumbered_condition(const Renumbering *ids, Condition condition) {
    if (condition_is_comparison(&condition)) {
        condition.sum = renumbered_sum(ids, condition.sum);
        return condition;
    }
    Condition *parts = ARENA_ARRAY(ids->arena, Condition, condition.part_count);
    for (uint32_t i = 0; i < condition.part_count; i++) {
        parts[i] = renumbered_condition(ids, condition.parts[i]);
    }
    condition.parts = parts;
    return condition;
}

static void keep_constraints(const Ties *whole, const bool *choice, Renumbering *ids, Ties *part) {
    Constraint *constraints = ARENA_ARRAY(ids->arena, Constraint, whole->constraint_count);
    part->constraints = constraints;
    for (ConstraintId id = 0; id < whole->constraint_count; id++) {
        Constraint constraint = whole->constraints[id];
        if (is_chosen(choice, id) && condition_visit(&constraint.condition, keeps_subject, ids)) {
            constraint.condition = renumbered_condition(ids, constraint.condition);
            constraints[part->constraint_count++] = constraint;
        }
    }
}

static const Ties *ties_of_part(const Problem *problem, IdList flows, TieChoice choice,
                                Arena *arena) {
    const Ties *whole = problem->ties;
    Renumbering ids = {MEM_ARRAY(uint32_t, problem->flow_count),
                       MEM_ARRAY(uint32_t, whole->task_count),
                       MEM_ARRAY(uint32_t, whole->chain_count), arena};
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        ids.flows[flow] = NONE;
    }
    for (FlowId flow = 0; flow < flows.count; flow++) {
        ids.flows[flows.ids[flow]] = flow;
    }
    Ties *part = ARENA_NEW(arena, Ties);
    keep_tasks(whole, choice.tasks, &ids, part);
    keep_chains(whole, choice.chains, &ids, part);
    keep_constraints(whole, choice.constraints, &ids, part);
    part->objective = whole->objective;
    part->objective.sum = renumbered_sum(&ids, whole->objective.sum);
    free(ids.flows);
    free(ids.tasks);
    free(ids.chains);
    return part;
}

Problem *problem_with_parts(const Problem *problem, IdList flows, TieChoice choice, Arena *arena) {
    Problem *part = ARENA_COPY(arena, problem, 1);
    part->flows = ARENA_ARRAY(arena, Flow, flows.count);
    part->flow_count = flows.count;
    part->flow_ids = (StrMap){0};
    for (FlowId id = 0; id < flows.count; id++) {
        const Flow *flow = &problem->flows[flows.ids[id]];
        part->flows[id] = *flow;
        strmap_add(&part->flow_ids, arena, flow->name, strlen(flow->name), id);
    }
    part->ties = problem->ties ? ties_of_part(problem, flows, choice, arena) : NULL;
    if (part->ties && choice.constraints) {
        problem_mark_avoided(part, arena);
    }
    return part;
}

Problem *problem_with_flows(const Problem *problem, IdList flows, Arena *arena) {
    return problem_with_parts(problem, flows, (TieChoice){0}, arena);
}
