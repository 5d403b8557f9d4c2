#include "lang/draft/draft.h"

#include "base/text.h"

void draft_start(Draft *draft, Arena *arena, const Source *source) {
    *draft = (Draft){.problem = ARENA_NEW(arena, Problem), .first_sized = NONE};
    draft->problem->source = source;
    draft->network[ATTRIBUTE_TICK] = 1;
    draft->network[ATTRIBUTE_WRAP] = true;
    draft->network[ATTRIBUTE_PREAMBLE] = ETHERNET_PREAMBLE_BITS;
    draft->network[ATTRIBUTE_GAP] = ETHERNET_GAP_BITS;
    draft->network[ATTRIBUTE_METRIC_LIMIT] = INHERIT;
    draft->network[ATTRIBUTE_MAX_GATE_ENTRIES] = UNLIMITED;
}

void draft_free(Draft *draft) {
    arena_free(&draft->scratch);
    VEC_FREE(&draft->mentions);
    VEC_FREE(&draft->nodes);
    VEC_FREE(&draft->links);
    VEC_FREE(&draft->limits);
    VEC_FREE(&draft->details);
    VEC_FREE(&draft->cycles);
    VEC_FREE(&draft->schedules);
    VEC_FREE(&draft->elements);
    VEC_FREE(&draft->gates);
}

bool draft_name(Evaluator *ev, const Syntax *statement, const Syntax *node, Named *name) {
    Value value = eval_as_name(ev, node);
    Subject subject = eval_subject(ev, declaration_keyword(statement), node);
    if (!expect_kind(ev, subject, value, VALUE_NAME)) {
        return false;
    }
    *name = (Named){value_text(value), subject.span};
    return true;
}

const char *draft_claim(Evaluator *ev, StrMap *ids, Arena *arena, Named name, uint32_t id,
                        uint32_t *earlier) {
    const char *kept = eval_keep_text(ev, name.text);
    *earlier = strmap_add(ids, arena, kept, name.text.length, id);
    return *earlier == NONE ? kept : NULL;
}

void draft_report_duplicate(Evaluator *ev, const char *sort, Named name, Span earlier) {
    eval_error(ev, E_DUPLICATE, name.span, "%s `%.*s` is declared twice", sort,
               TEXT_ARGS(name.text));
    if (earlier.source == name.span.source && earlier.start == name.span.start) {
        diag_help(ev->diag, "this line runs more than once; add an index, as in `%.*s[i]`",
                  TEXT_ARGS(name.text));
    } else {
        diag_note(ev->diag, earlier, "it is also declared here");
        diag_help(ev->diag, "rename or remove one of the two");
    }
}

uint32_t draft_mention(Evaluator *ev, Named name) {
    Draft *draft = ev->draft;
    eval_charge(ev, 2 + (int64_t)name.text.length / 8);
    uint32_t id = strmap_get(&draft->mention_ids, name.text.bytes, name.text.length);
    if (id == NONE) {
        id = (uint32_t)draft->mentions.count;
        eval_allow(ev, name.span, (int64_t)id + 1, MAX_NODES, "nodes");
        Mention mention = {eval_keep_text(ev, name.text), eval_traced(ev, name.span), NONE};
        strmap_add(&draft->mention_ids, &draft->scratch, mention.name, name.text.length, id);
        VEC_PUSH(&draft->mentions, mention);
    }
    return id;
}

static bool read_end(Evaluator *ev, const Syntax *statement, const Syntax *node, uint32_t *end) {
    Value value = eval_as_name(ev, node);
    Subject subject = eval_subject(ev, declaration_keyword(statement), node);
    if (value.kind == VALUE_LIST && statement->kind == SYNTAX_FLOW &&
        node != statement->child->next->child) {
        eval_error(ev, E_MULTICAST, subject.span, "multicast flows are not supported yet");
        diag_help(ev->diag, "declare one flow for each destination");
        return false;
    }
    if (!expect_kind(ev, subject, value, VALUE_NAME)) {
        return false;
    }
    *end = draft_mention(ev, (Named){value_text(value), subject.span});
    return true;
}

bool draft_ends(Evaluator *ev, const Syntax *statement, uint32_t ends[2]) {
    const Syntax *from = statement->child->next->child;
    bool valid = read_end(ev, statement, from, &ends[0]);
    valid &= read_end(ev, statement, from->next, &ends[1]);
    if (valid && ends[0] == ends[1]) {
        eval_error(ev, E_BAD_ENDS, eval_span(ev, from->next), "this %s leads from `%s` to itself",
                   declaration_keyword(statement), ev->draft->mentions.items[ends[0]].name);
        diag_help(ev->diag, "give it two different nodes");
        return false;
    }
    return valid;
}

static bool declare_objective(Evaluator *ev, const Syntax *statement) {
    const char *const names[] = {objective_name(OBJECTIVE_PEAK_METRIC),
                                 objective_name(OBJECTIVE_TOTAL_LATENCY), NULL};
    Problem *problem = ev->draft->problem;
    Subject subject = eval_subject(ev, "minimize", statement->child);
    size_t index = 0;
    if (!expect_choice(ev, subject, eval_expression(ev, statement->child), names, &index)) {
        return true;
    }
    Objective objective = index == 0 ? OBJECTIVE_PEAK_METRIC : OBJECTIVE_TOTAL_LATENCY;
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
