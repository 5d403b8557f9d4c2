/* ties_finish.c: resolves tasks, chains and constraints, once all names are declared. */
#include "lang/draft/tie_draft.h"
#include "net/ties/avoided.h"

void ties_finish(Evaluator *ev) {
    const TieDraft *draft = ev->draft->ties;
    /* A faulty declaration may be missing, and would only be reported again as an unknown name. */
    if (!draft || ev->error_count > 0) {
        return;
    }
    draft->ties->constraints =
        ARENA_COPY(ev->arena, draft->constraints.items, draft->constraints.count);
    draft->ties->constraint_count = (uint32_t)draft->constraints.count;
    tasks_finish(ev);
    chains_finish(ev);
    terms_finish(ev);
    if (ev->error_count == 0) {
        linear_objective_finish(ev);
        problem_mark_avoided(ev->draft->problem, ev->arena);
    }
}
