#include "model/formulation/unwrapped/ties/ties.h"

#include "model/formulation/unwrapped/ties/layout.h"
#include "net/ties/measure.h"

void unwrapped_add_ties(Formulator *formulator) {
    TieBuilder builder = {
        .formulator = formulator,
        .rules = {formulator, formulator->model, false, formulator->network->as_clauses},
        .model = formulator->model,
        .problem = formulator->problem,
        .ties = problem_ties(formulator->problem),
        .vars = formulator->network->ties,
        .labels = &formulator->labels};
    tie_add_tasks(&builder);
    tie_add_chains(&builder);
    tie_add_constraints(&builder);
    tie_add_objective(&builder);
}

void unwrapped_read_tasks(const Formulation *formulation, const int64_t *values, Answer *answer) {
    for (TaskId id = 0; id < problem_ties(formulation->problem)->task_count; id++) {
        const TaskVars *task = &formulation->network->ties->tasks[id];
        answer->task_starts[id] = is_set(values, task->admitted)
                                      ? unwrapped_read_time(formulation, values, task->start)
                                      : NO_START;
    }
}

void unwrapped_write_ties(const Formulation *formulation, const Answer *answer, int64_t *values) {
    const Problem *problem = formulation->problem;
    const Ties *ties = problem_ties(problem);
    for (TaskId id = 0; id < ties->task_count; id++) {
        const TaskVars *task = &formulation->network->ties->tasks[id];
        if (answer_has_task(answer, id)) {
            values[task->start.var] = answer->task_starts[id] / formulation->unit;
        }
        if (task->admitted != NONE) {
            values[task->admitted] = answer_has_task(answer, id);
        }
    }
    for (ChainId id = 0; id < ties->chain_count; id++) {
        const Chain *chain = &ties->chains[id];
        VarId admitted = formulation->network->ties->chains[id].admitted;
        if (admitted != NONE) {
            values[admitted] = chain_is_met(chain, chain_age(problem, chain, answer).latency);
        }
    }
}
