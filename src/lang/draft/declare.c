/* declare.c: hands each statement of the flat core to its reader. */
#include "lang/draft/draft.h"

/* OBJECTIVE_NONE after a report. */
static Objective objective_of(Evaluator *ev, Subject subject, Value value) {
    const char *const names[] = {
        objective_name(OBJECTIVE_PEAK_METRIC), objective_name(OBJECTIVE_TOTAL_LATENCY),
        objective_name(OBJECTIVE_MAKESPAN), objective_name(OBJECTIVE_CHAIN_LATENCY), NULL};
    size_t index = 0;
    if (value.kind == VALUE_LINEAR) {
        return OBJECTIVE_LINEAR;
    }
    return expect_choice(ev, subject, value, names, &index)
               ? (Objective)(OBJECTIVE_PEAK_METRIC + index)
               : OBJECTIVE_NONE;
}

static bool declare_objective(Evaluator *ev, const Syntax *statement) {
    Problem *problem = ev->draft->problem;
    Subject subject = eval_subject(ev, "minimize", statement->child);
    Value value = eval_expression(ev, statement->child);
    Objective objective = objective_of(ev, subject, value);
    if (objective == OBJECTIVE_NONE ||
        (objective == problem->objective && objective != OBJECTIVE_LINEAR)) {
        return true;
    }
    if (problem->objective != OBJECTIVE_NONE) {
        eval_error(ev, E_DUPLICATE, subject.span, "a spec has only one objective");
        diag_note(ev->diag, problem->objective_span, "the other is here");
        diag_help(ev->diag, "remove one of the two");
        return true;
    }
    problem->objective = objective;
    problem->objective_span = eval_traced(ev, subject.span);
    if (objective == OBJECTIVE_MAKESPAN) {
        draft_need_version(ev->draft, 2, subject.span);
    } else if (objective == OBJECTIVE_CHAIN_LATENCY) {
        linear_objective_of_chains(ev);
    } else if (objective == OBJECTIVE_LINEAR) {
        linear_objective_read(ev, statement->child, value);
    }
    return true;
}

bool draft_declare(Evaluator *ev, const Syntax *statement) {
    switch (statement->kind) {
    case SYNTAX_NETWORK:
        return declare_network(ev, statement);
    case SYNTAX_HOST:
    case SYNTAX_BRIDGE:
        return declare_nodes(ev, statement);
    case SYNTAX_LINK:
        return declare_link(ev, statement);
    case SYNTAX_FLOW:
        return declare_flow(ev, statement);
    case SYNTAX_SCHEDULE:
        return declare_schedule(ev, statement);
    case SYNTAX_ELEMENT:
        return declare_element(ev, statement);
    case SYNTAX_TASK:
        return declare_task(ev, statement);
    case SYNTAX_CHAIN:
        return declare_chain(ev, statement);
    case SYNTAX_CONSTRAINT:
        return declare_constraint(ev, statement);
    default:
        return declare_objective(ev, statement);
    }
}
