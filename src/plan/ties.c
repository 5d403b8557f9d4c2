#include "plan/ties.h"

#include "base/text.h"
#include "net/metric.h"
#include "net/ties/index.h"
#include "net/ties/measure.h"

typedef struct {
    const Problem *problem;
    const Answer *answer;
    const bool *is_queued;
    Arena *arena;
} Layout;

static const Relay *missing_relay(const Layout *layout, const Chain *chain) {
    for (uint32_t i = 0; layout->is_queued && i < chain->precedence_count; i++) {
        const Relay *relay = chain->precedences[i].relay;
        if (relay && relay->flow != NONE && !layout->is_queued[relay->flow]) {
            return relay;
        }
    }
    return NULL;
}

/* UNLIMITED unless the chain is held. */
static Nanos held_latency(const Layout *layout, const Chain *chain) {
    Nanos latency = chain_age(layout->problem, chain, layout->answer).latency;
    return chain_is_met(chain, latency) && !missing_relay(layout, chain) ? latency : UNLIMITED;
}

static const char *general_reason(const Answer *answer) {
    return answer->proof == PROOF_INFEASIBLE ? "no plan holds every flow, task and chain"
                                             : "no times were found for it";
}

static const char *why_rejected(const Layout *layout, const Chain *chain) {
    const Answer *answer = layout->answer;
    const Relay *relay = missing_relay(layout, chain);
    for (uint32_t i = 0; i < chain->step_count; i++) {
        const ChainStep *step = &chain->steps[i];
        if (!step->is_task && !answer_has_step(answer, step) && answer->reasons &&
            answer->reasons[step->id]) {
            return answer->reasons[step->id];
        }
    }
    Nanos latency = chain_age(layout->problem, chain, answer).latency;
    if (latency != UNLIMITED && latency > chain->deadline) {
        return arena_printf(layout->arena, "its steps are planned, but take %s; its deadline is %s",
                            show_time(latency).text, show_time(chain->deadline).text);
    }
    return relay ? arena_printf(layout->arena, "its flow `%s` is left out", relay->name)
                 : general_reason(answer);
}

static void lay_out_chains(const Layout *layout, PlanTies *planned) {
    const Ties *ties = layout->problem->ties;
    planned->chains = ARENA_ARRAY(layout->arena, PlanChain, ties->chain_count);
    planned->rejected_chains = ARENA_ARRAY(layout->arena, Rejection, ties->chain_count);
    for (ChainId id = 0; id < ties->chain_count; id++) {
        const Chain *chain = &ties->chains[id];
        Nanos latency = held_latency(layout, chain);
        if (latency != UNLIMITED) {
            planned->chains[planned->chain_count++] =
                (PlanChain){.name = chain->name, .chain = id, .latency = latency};
        } else {
            planned->rejected_chains[planned->rejected_chain_count++] = (Rejection){
                .name = chain->name, .flow = NONE, .reason = why_rejected(layout, chain)};
        }
    }
}

/* By task: the name of a chain that it is in, or NULL. Release it with free(). */
static const char **chains_of_tasks(const Ties *ties) {
    const char **names = MEM_ARRAY(const char *, ties->task_count);
    for (ChainId id = ties->chain_count; id-- > 0;) {
        for (uint32_t i = 0; i < ties->chains[id].step_count; i++) {
            const ChainStep *step = &ties->chains[id].steps[i];
            if (step->is_task) {
                names[step->id] = ties->chains[id].name;
            }
        }
    }
    return names;
}

static void lay_out_tasks(const Layout *layout, PlanTies *planned) {
    const Problem *problem = layout->problem;
    const Ties *ties = problem->ties;
    const char **chains = chains_of_tasks(ties);
    planned->tasks = ARENA_ARRAY(layout->arena, PlanTask, ties->task_count);
    planned->rejected_tasks = ARENA_ARRAY(layout->arena, Rejection, ties->task_count);
    for (TaskId id = 0; id < ties->task_count; id++) {
        const Task *task = &ties->tasks[id];
        if (answer_has_task(layout->answer, id)) {
            planned->tasks[planned->task_count++] =
                (PlanTask){.name = task->name,
                           .task = id,
                           .node = problem->nodes[task->node].name,
                           .start = layout->answer->task_starts[id]};
            continue;
        }
        const char *reason = chains[id]
                                 ? arena_printf(layout->arena, "chain `%s` is left out", chains[id])
                                 : general_reason(layout->answer);
        planned->rejected_tasks[planned->rejected_task_count++] =
            (Rejection){.name = task->name, .flow = NONE, .reason = reason};
    }
    free((void *)chains);
}

/* The answer knows nothing of relays, and counts a chain that lacks one. */
static int64_t linear_value(const Layout *layout) {
    const Problem *problem = layout->problem;
    const LinearSum *sum = &problem->ties->objective.sum;
    Wide value = linear_sum_value(problem, sum, layout->answer);
    for (uint32_t i = 0; i < sum->term_count; i++) {
        const LinearTerm *term = &sum->terms[i];
        if (term->kind == UNKNOWN_CHAIN_LATENCY &&
            missing_relay(layout, &problem->ties->chains[term->id])) {
            int64_t latency = term_value(problem, term, layout->answer);
            value -= latency == UNLIMITED ? 0 : (Wide)term->weight * latency;
        }
    }
    return value < UNLIMITED ? (int64_t)value : UNLIMITED;
}

void plan_lay_out_ties(const Problem *problem, const Answer *answer, const bool *is_queued,
                       Plan *plan, Arena *arena) {
    if (!problem->ties) {
        return;
    }
    Layout layout = {problem, answer, is_queued, arena};
    plan->ties = (PlanTies){0};
    lay_out_tasks(&layout, &plan->ties);
    lay_out_chains(&layout, &plan->ties);
    if (objective_is_linear(problem->objective)) {
        plan->objective_value = linear_value(&layout);
    }
}

void plan_recall_tasks(const Problem *problem, const Plan *plan, Answer *answer) {
    for (uint32_t i = 0; i < plan->ties.task_count; i++) {
        const PlanTask *planned = &plan->ties.tasks[i];
        if (planned->task == NONE) {
            continue;
        }
        Interval starts = task_starts(problem, &problem->ties->tasks[planned->task]);
        if (starts.start <= planned->start && planned->start < starts.end &&
            planned->start % problem->tick == 0) {
            answer->task_starts[planned->task] = planned->start;
        }
    }
}

/* `marks` is by member. */
static void mark_steps(const Problem *problem, const Chain *chain, const char *mark,
                       const char **marks) {
    for (uint32_t i = 0; i < chain->step_count; i++) {
        marks[member_of_step(problem, &chain->steps[i])] = mark;
    }
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        const Relay *relay = chain->precedences[i].relay;
        if (relay && relay->flow != NONE) {
            marks[relay->flow] = mark;
        }
    }
}

bool answer_drop_loose_steps(const Problem *problem, Answer *answer, bool *is_queued,
                             const bool *stays, Arena *arena) {
    const Ties *ties = problem_ties(problem);
    Layout layout = {problem, answer, is_queued, arena};
    const char **reasons = MEM_ARRAY(const char *, member_of_chain(problem, 0));
    for (int takes_held = 0; takes_held <= 1; takes_held++) {
        for (ChainId id = 0; id < ties->chain_count; id++) {
            const Chain *chain = &ties->chains[id];
            if ((held_latency(&layout, chain) != UNLIMITED) == takes_held) {
                const Relay *relay = missing_relay(&layout, chain);
                const char *reason =
                    takes_held ? NULL
                               : arena_printf(arena, "chain `%s` is left out%s%s%s", chain->name,
                                              relay ? " with its flow `" : "",
                                              relay ? relay->name : "", relay ? "`" : "");
                mark_steps(problem, chain, reason, reasons);
            }
        }
    }
    bool has_dropped = false;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (reasons[flow] && !(stays && stays[flow]) &&
            (is_queued[flow] || is_placed(&answer->placements[flow]))) {
            answer->placements[flow] = (Placement){0};
            answer->reasons[flow] = reasons[flow];
            is_queued[flow] = false;
            has_dropped = true;
        }
    }
    for (TaskId task = 0; task < ties->task_count && !stays; task++) {
        if (reasons[member_of_task(problem, task)] && answer_has_task(answer, task)) {
            answer->task_starts[task] = NO_START;
            has_dropped = true;
        }
    }
    free((void *)reasons);
    return has_dropped;
}
