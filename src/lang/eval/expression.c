#include "lang/eval/expression.h"

#include "lang/eval/call.h"
#include "lang/eval/operator.h"
#include "lang/eval/scope.h"
#include "lang/value/literal.h"

static Value report_unit(Evaluator *ev, const Syntax *node) {
    Text unit = literal_unit(syntax_text(node));
    Span span = span_in(ev->here.source, node->place.end - unit.length, unit.length);
    const char *cure = unit_ambiguity(unit);
    if (cure) {
        eval_error(ev, E_AMBIGUOUS_UNIT, span, "the unit `%.*s` is ambiguous", TEXT_ARGS(unit));
        diag_help(ev->diag, "%s", cure);
        return ERROR_VALUE;
    }
    eval_error(ev, E_UNKNOWN_UNIT, span, "unknown unit `%.*s`", TEXT_ARGS(unit));
    if (eval_find(ev, unit, false)) {
        diag_help(ev->diag, "to multiply, write `*` before `%.*s`", TEXT_ARGS(unit));
    } else {
        eval_suggest(ev, unit_like(eval_string(ev, unit)),
                     "units are ns, us, ms, s; bit, B, kB; bps, kbps, Mbps, Gbps. A name cannot "
                     "start with a digit");
    }
    return ERROR_VALUE;
}

static Value eval_number(Evaluator *ev, const Syntax *node) {
    Value value = ERROR_VALUE;
    switch (literal_read(syntax_text(node), &ev->here.pool->arena, &value)) {
    case LITERAL_READ:
        return operator_charge(ev, node, value);
    case LITERAL_TOO_LARGE:
        return operator_too_large(ev, node);
    default:
        return report_unit(ev, node);
    }
}

static Value eval_word(Evaluator *ev, const Syntax *word) {
    Binding *binding = eval_find(ev, syntax_text(word), false);
    return binding ? binding_value(ev, binding, word)
                   : value_of_text(VALUE_NAME, syntax_text(word));
}

Value *eval_new_items(Evaluator *ev, const Syntax *node, int64_t count) {
    bool allowed = eval_allow(ev, eval_span(ev, node), count, MAX_LIST_ITEMS, "items in a list") &&
                   eval_spend(ev, node, count);
    return allowed ? EVAL_ARRAY(ev, Value, (size_t)count) : NULL;
}

static Value eval_items(Evaluator *ev, const Syntax *node, ValueKind kind) {
    int64_t count = 0;
    for (const Syntax *item = node->child; item; item = item->next) {
        count++;
    }
    Value *items = eval_new_items(ev, node, count);
    bool whole = items != NULL;
    Value *next = items;
    for (const Syntax *item = node->child; item && items; item = item->next, next++) {
        *next = kind == VALUE_PORT ? eval_as_name(ev, item) : eval_expression(ev, item);
        whole &= kind == VALUE_PORT
                     ? expect_kind(ev, eval_subject(ev, "->", item), *next, VALUE_NAME)
                     : next->kind != VALUE_ERROR;
    }
    return whole ? value_of_items(kind, items, (size_t)count) : ERROR_VALUE;
}

static Value eval_port(Evaluator *ev, const Syntax *arrow) {
    if (arrow->op == OP_BOTH_WAYS) {
        eval_error(ev, E_BAD_ENDS, eval_span(ev, arrow), "a port is one direction of a link");
        diag_help(ev->diag, "write `->`, from the node that sends");
        return ERROR_VALUE;
    }
    return eval_items(ev, arrow, VALUE_PORT);
}

bool eval_condition(Evaluator *ev, const Syntax *node, bool *truth) {
    Value value = eval_expression(ev, node);
    *truth = value.kind == VALUE_BOOLEAN && value.truth;
    return expect_kind(ev, eval_subject(ev, "if", node), value, VALUE_BOOLEAN);
}

bool eval_loop(Evaluator *ev, const Syntax *loop, LoopBody *run, const Syntax *body,
               void *context) {
    const Syntax *variable = loop->child;
    Sequence sequence = {0};
    if (!expect_sequence(ev, eval_subject(ev, "for", variable->next),
                         eval_expression(ev, variable->next), &sequence) ||
        !eval_spend(ev, variable->next, sequence.count)) {
        return false;
    }
    Context outside = ev->here;
    Binding binding = {.name = syntax_text(variable)};
    Scope scope = {outside.scope, &binding, 1, NULL};
    Frame frame = {outside.frame, FRAME_ITERATION, eval_span(ev, variable), binding.name, {0},
                   NULL};
    ev->here.scope = &scope;
    ev->here.frame = &frame;
    ev->depth++;
    bool going = true;
    for (int64_t i = 0; i < sequence.count && going; i++) {
        frame.value = binding.value = sequence_at(sequence, i);
        frame.trace = NULL;
        going = run(ev, body, context);
    }
    ev->depth--;
    ev->here = outside;
    return going;
}

/* Runs the clauses from `clause` on, and pushes the items that pass them. */
static bool run_clauses(Evaluator *ev, const Syntax *clause, void *comprehension) {
    for (; clause && clause->kind == SYNTAX_IF; clause = clause->next) {
        bool passes = false;
        bool valid = eval_condition(ev, clause->child, &passes);
        if (!passes) {
            return valid;
        }
    }
    if (clause) {
        return eval_loop(ev, clause, run_clauses, clause->next, comprehension);
    }
    const Syntax *item = *(const Syntax **)comprehension;
    Value value = eval_expression(ev, item);
    VEC_PUSH(&ev->items, value);
    return value.kind != VALUE_ERROR &&
           eval_allow(ev, eval_span(ev, item), (int64_t)ev->items.count, MAX_LIST_ITEMS,
                      "items in a list");
}

static Value eval_comprehension(Evaluator *ev, const Syntax *node) {
    size_t base = ev->items.count;
    const Syntax *item = node->child;
    bool whole = run_clauses(ev, item->next, &item);
    size_t count = ev->items.count - base;
    ev->items.count = base;
    Value *items = whole ? eval_new_items(ev, node, (int64_t)count) : NULL;
    if (items && count) {
        memcpy(items, ev->items.items + base, count * sizeof *items);
    }
    return items ? value_of_items(VALUE_LIST, items, count) : ERROR_VALUE;
}

static Value eval_choice(Evaluator *ev, const Syntax *node) {
    const Syntax *condition = node->child->next;
    bool truth = false;
    if (!eval_condition(ev, condition, &truth)) {
        return ERROR_VALUE;
    }
    return eval_expression(ev, truth ? node->child : condition->next);
}

static Value dispatch(Evaluator *ev, const Syntax *node) {
    switch (node->kind) {
    case SYNTAX_WORD:
        return eval_word(ev, node);
    case SYNTAX_NUMBER:
        return eval_number(ev, node);
    case SYNTAX_STRING:
        return value_of_text(VALUE_STRING, syntax_text(node));
    case SYNTAX_TRUE:
    case SYNTAX_FALSE:
        return value_boolean(node->kind == SYNTAX_TRUE);
    case SYNTAX_GROUP:
        return eval_expression(ev, node->child);
    case SYNTAX_LIST:
        return eval_items(ev, node, VALUE_LIST);
    case SYNTAX_COMPREHENSION:
        return eval_comprehension(ev, node);
    case SYNTAX_SET:
        return eval_set(ev, node);
    case SYNTAX_ARROW:
        return eval_port(ev, node);
    case SYNTAX_INDEX:
        return eval_index(ev, node);
    case SYNTAX_MEMBER:
        return eval_member(ev, node);
    case SYNTAX_CALL:
        return call_function(ev, node);
    case SYNTAX_CHOICE:
        return eval_choice(ev, node);
    case SYNTAX_BINARY:
        return eval_binary(ev, node);
    default:
        return eval_unary(ev, node);
    }
}

Value eval_expression(Evaluator *ev, const Syntax *node) {
    ev->depth++;
    /* Long words and numbers take longer to compare and to read. */
    int64_t steps = 1 + node->text_length / 8;
    Value value = eval_spend(ev, node, steps) ? dispatch(ev, node) : ERROR_VALUE;
    ev->depth--;
    return value;
}

Value eval_as_name(Evaluator *ev, const Syntax *node) {
    Value value = eval_expression(ev, node);
    return value.kind == VALUE_SET && node->kind == SYNTAX_WORD
               ? value_of_text(VALUE_NAME, syntax_text(node))
               : value;
}
