/* chain.c: the declaration `chain`, which notes its arrows. chain_graph.c makes sense of them. */
#include "lang/draft/tie_draft.h"

#include <assert.h>

/* The steps that one item of a path names: one, or those of a list, which stand side by side. */
typedef struct {
    NameUse *uses;
    size_t count;
} Stage;

static bool read_stage(Evaluator *ev, const Syntax *node, Value value, Stage *stage) {
    bool is_list = value.kind == VALUE_LIST;
    *stage = (Stage){NULL, is_list ? value.count : 1};
    if (stage->count == 0) {
        eval_error(ev, E_BAD_CHAIN, eval_span(ev, node), "this list has no steps");
        diag_help(ev->diag, "name at least one flow or task");
        return false;
    }
    stage->uses = EVAL_ARRAY(ev, NameUse, stage->count);
    ItemCursor cursor = items_of(ev->here.source, node);
    for (size_t i = 0; i < stage->count; i++) {
        Value name = cell_as(ev, is_list ? value.items[i] : value, VALUE_NAME);
        Subject subject = {"chain", items_next(&cursor)};
        if (name.kind != VALUE_NAME) {
            return expect_failed(ev, subject, name, is_list ? "a name" : "a name or a time");
        }
        stage->uses[i] =
            tie_name_use(ev, (Reference){value_text(name), eval_traced(ev, subject.span)});
    }
    return true;
}

static bool add_arrows(Evaluator *ev, const Syntax *node, Stage before, Stage after, Nanos pause) {
    TieDraft *draft = ev->draft->ties;
    int64_t count = capped_mul((int64_t)before.count, (int64_t)after.count);
    if (!eval_allow(ev, eval_span(ev, node), capped_add((int64_t)draft->arrows.count, count),
                    MAX_CHAIN_ARROWS, "arrows in chains") ||
        !eval_spend(ev, node, count)) {
        return false;
    }
    for (size_t i = 0; i < before.count; i++) {
        for (size_t j = 0; j < after.count; j++) {
            VEC_PUSH(&draft->arrows, (ChainArrow){before.uses[i], after.uses[j], pause});
        }
    }
    return true;
}

static bool read_pause(Evaluator *ev, const Syntax *node, Value value, bool is_inner,
                       Nanos *pause) {
    Nanos time = 0;
    Measure measure = {DIMENSION_TIME, 0, MAX_TIME - *pause};
    if (!expect_measure(ev, eval_subject(ev, "chain", node), value, measure, &time)) {
        return false;
    }
    if (!is_inner) {
        eval_error(ev, E_BAD_CHAIN, eval_span(ev, node), "a pause must stand between two steps");
        diag_help(ev->diag, "start and end each path with a flow or a task");
    }
    *pause += time;
    return is_inner;
}

static bool read_path(Evaluator *ev, const Syntax *path) {
    assert(path->child);
    Stage before = {0};
    Nanos pause = 0;
    for (const Syntax *node = path->child; node; node = node->next) {
        Value value = eval_as_name(ev, node);
        if (value.kind == VALUE_NUMBER) {
            if (!read_pause(ev, node, value, before.count > 0 && node->next, &pause)) {
                return false;
            }
            continue;
        }
        Stage stage;
        if (!read_stage(ev, node, value, &stage) || !add_arrows(ev, node, before, stage, pause)) {
            return false;
        }
        before = stage;
        pause = 0;
    }
    NameUse nothing = {NONE, NO_SPAN};
    return path->child->next || add_arrows(ev, path, before, (Stage){&nothing, 1}, 0);
}

bool declare_chain(Evaluator *ev, const Syntax *statement) {
    TieDraft *draft = tie_draft(ev);
    const Syntax *label = statement->child->next;
    Named name;
    bool valid = draft_name(ev, statement, label, &name);
    ChainDraft entry = {.first_arrow = draft->arrows.count};
    for (const Syntax *path = label->next; path; path = path->next) {
        valid &= read_path(ev, path);
    }
    entry.arrow_count = draft->arrows.count - entry.first_arrow;
    Attributes attributes;
    draft_attributes(ev, statement, &attributes);
    ChainId id = (ChainId)draft->chains.count;
    if (!valid || !eval_allow(ev, name.span, (int64_t)id + 1, MAX_CHAINS, "chains")) {
        return true;
    }
    ChainId earlier = NONE;
    entry.chain.name = draft_claim(ev, &draft->ties->chain_ids, ev->arena, name, id, &earlier);
    if (!entry.chain.name) {
        draft_report_duplicate(ev, "chain", name, draft->chains.items[earlier].chain.span);
        return true;
    }
    const Field *deadline = attribute_field(&attributes, ATTRIBUTE_DEADLINE);
    entry.chain.span = eval_traced(ev, name.span);
    entry.chain.deadline = attribute_or(&attributes, ATTRIBUTE_DEADLINE, UNLIMITED);
    entry.chain.deadline_span = deadline ? eval_traced(ev, deadline->span) : NO_SPAN;
    VEC_PUSH(&draft->chains, entry);
    return true;
}
