/* declare.c: hands each statement of the flat core to its reader. */
#include "lang/draft/draft.h"

static bool declare_objective(Evaluator *ev, const Syntax *statement) {
    const char *const names[] = {objective_name(OBJECTIVE_PEAK_METRIC),
                                 objective_name(OBJECTIVE_TOTAL_LATENCY),
                                 objective_name(OBJECTIVE_MAKESPAN), NULL};
    Problem *problem = ev->draft->problem;
    Subject subject = eval_subject(ev, "minimize", statement->child);
    size_t index = 0;
    if (!expect_choice(ev, subject, eval_expression(ev, statement->child), names, &index)) {
        return true;
    }
    Objective objective = (Objective)(OBJECTIVE_PEAK_METRIC + index);
    if (objective == OBJECTIVE_MAKESPAN) {
        draft_need_version(ev->draft, 2);
    }
    if (problem->objective == OBJECTIVE_NONE) {
        problem->objective = objective;
        problem->objective_span = eval_traced(ev, subject.span);
    } else if (problem->objective != objective) {
        eval_error(ev, E_DUPLICATE, subject.span, "a spec has only one objective");
        diag_note(ev->diag, problem->objective_span, "the other is here");
        diag_help(ev->diag, "remove one of the two");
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
    default:
        return declare_objective(ev, statement);
    }
}
