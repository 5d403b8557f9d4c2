/* ties.c: what the declarations of tasks, chains and constraints share. */
#include "base/text.h"
#include "lang/draft/tie_draft.h"

TieDraft *tie_draft(Evaluator *ev) {
    Draft *draft = ev->draft;
    if (!draft->ties) {
        draft->ties = MEM_ARRAY(TieDraft, 1);
        draft->ties->ties = ARENA_NEW(ev->arena, Ties);
        draft->ties->ties->objective.scale = 1;
        draft->problem->ties = draft->ties->ties;
        draft_need_version(draft, 3, NO_SPAN);
    }
    return draft->ties;
}

NameUse tie_name_use(Evaluator *ev, Reference name) {
    TieDraft *draft = tie_draft(ev);
    Arena *scratch = &ev->draft->scratch;
    eval_charge(ev, 2 + (int64_t)name.text.length / 8);
    uint32_t id = strmap_get(&draft->name_ids, name.text.bytes, name.text.length);
    if (id == NONE) {
        const char *kept = arena_text(scratch, name.text.bytes, name.text.length);
        id = (uint32_t)draft->names.count;
        ev->bytes += name.text.length;
        strmap_add(&draft->name_ids, scratch, kept, name.text.length, id);
        VEC_PUSH(&draft->names, kept);
    }
    return (NameUse){id, name.span};
}

static const char *name_like(const Draft *draft, const char *name, const StrMap *others) {
    const TieDraft *ties = draft->ties;
    Suggestion suggestion = {.word = name};
    for (FlowId flow = 0; flow < draft->problem->flow_count; flow++) {
        suggestion_offer(&suggestion, draft->problem->flows[flow].name);
    }
    for (size_t i = 0; others == &ties->ties->task_ids && i < ties->tasks.count; i++) {
        suggestion_offer(&suggestion, ties->tasks.items[i].name);
    }
    for (size_t i = 0; others == &ties->ties->chain_ids && i < ties->chains.count; i++) {
        suggestion_offer(&suggestion, ties->chains.items[i].chain.name);
    }
    return suggestion.best;
}

uint32_t tie_look_up(Evaluator *ev, NameUse use, const StrMap *others, const char *sort,
                     bool *is_flow) {
    const Draft *draft = ev->draft;
    const char *name = draft->ties->names.items[use.name];
    FlowId flow = problem_find_flow(draft->problem, name);
    uint32_t other = others ? strmap_get(others, name, strlen(name)) : NONE;
    *is_flow = flow != NONE;
    if ((flow == NONE) != (other == NONE)) {
        return *is_flow ? flow : other;
    }
    if (flow != NONE) {
        eval_error(ev, E_AMBIGUOUS_NAME, use.span, "`%s` is both a flow and a %s", name, sort);
        diag_note(ev->diag, draft->problem->flows[flow].span, "the flow is declared here");
        diag_help(ev->diag, "rename one of the two");
        return NONE;
    }
    bool is_shown = ev->error_count < DIAG_MOST_SHOWN;
    eval_error(ev, E_UNKNOWN_SUBJECT, use.span, "there is no flow%s%s `%s`", others ? " or " : "",
               others ? sort : "", name);
    eval_suggest(ev, is_shown ? name_like(draft, name, others) : NULL,
                 "declare it, or correct the name");
    return NONE;
}

void tie_needs_windows(Flow *flow) {
    if (flow->scheduling == SCHEDULED_AUTO) {
        flow->scheduling = SCHEDULED_ALWAYS;
        flow->priority = FREE_PRIORITY;
    }
}
