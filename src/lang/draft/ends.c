/* ends.c: the two sides of the arrow in a link or flow. */
#include "lang/draft/draft.h"
#include "lang/draft/station.h"

static bool read_end(Evaluator *ev, const Syntax *statement, const Syntax *node, Value value,
                     uint32_t *end) {
    Subject subject = eval_subject(ev, declaration_keyword(statement), node);
    if (statement->kind == SYNTAX_FLOW && station_is_address(value)) {
        *end = station_mention(ev, value, subject.span);
        return true;
    }
    if (!expect_kind(ev, subject, value, VALUE_NAME)) {
        return false;
    }
    *end = draft_mention(ev, (Named){value_text(value), subject.span});
    return true;
}

/* Spaces in the cell belong to one name if a node of that name is declared. */
static Value as_listeners(Evaluator *ev, Value cell) {
    Value name = cell_as(ev, cell, VALUE_NAME);
    bool is_one = name.kind == VALUE_NAME && !cell_has_several(cell) &&
                  (name.bytes == cell.bytes || draft_has_node(ev->draft, value_text(name)));
    return is_one ? name : cell_as(ev, cell, VALUE_LIST);
}

static bool read_far_end(Evaluator *ev, const Syntax *statement, const Syntax *node, Ends *ends) {
    if (statement->kind != SYNTAX_FLOW) {
        return read_end(ev, statement, node, eval_as_name(ev, node), &ends->to);
    }
    Value value = eval_as_names(ev, node);
    if (value.kind == VALUE_CELL) {
        value = as_listeners(ev, value);
    }
    if (value.kind != VALUE_LIST) {
        return read_end(ev, statement, node, value, &ends->to);
    }
    if (!listeners_read(ev, node, value, &ends->listeners)) {
        return false;
    }
    ends->to = ends->listeners.ids[0];
    if (ends->listeners.count > 1) {
        draft_need_version(ev->draft, 2, eval_span(ev, node));
    }
    return true;
}

bool draft_ends(Evaluator *ev, const Syntax *statement, Ends *ends) {
    const Syntax *from = statement->child->next->child;
    *ends = (Ends){.listeners.count = 1};
    bool valid = read_end(ev, statement, from, eval_as_name(ev, from), &ends->from);
    valid &= read_far_end(ev, statement, from->next, ends);
    bool is_loop = ends->from == ends->to;
    for (uint32_t i = 1; i < ends->listeners.count; i++) {
        is_loop |= ends->from == ends->listeners.ids[i];
    }
    if (valid && is_loop) {
        eval_error(ev, E_BAD_ENDS, eval_span(ev, from->next), "this %s leads from `%s` to itself",
                   declaration_keyword(statement), ev->draft->mentions.items[ends->from].name);
        diag_help(ev->diag, ends->listeners.count > 1 ? "take the talker out of the listeners"
                                                      : "give it two different nodes");
        return false;
    }
    return valid;
}
