#include "lang/expression/expression.h"

#include "lang/eval/cell.h"
#include "lang/eval/hooks.h"
#include "lang/eval/index.h"
#include "lang/eval/linear.h"
#include "lang/eval/number.h"
#include "lang/eval/operator.h"
#include "lang/expression/call.h"
#include "lang/expression/define.h"
#include "lang/expression/set.h"

Value eval_binding(Evaluator *ev, Binding *binding, const Syntax *use) {
    if (binding->state == BINDING_RUNNING) {
        eval_error(ev, E_CIRCULAR, eval_span(ev, use), "`%.*s` is defined in terms of itself",
                   TEXT_ARGS(binding->name));
        diag_note(ev->diag, definition_span(binding->home, binding->definition),
                  "its definition starts here");
        diag_help(ev->diag,
                  "a definition holds in its whole block; give one of the two a new name");
        return ERROR_VALUE;
    }
    if (binding->state == BINDING_WAITING) {
        Context caller = ev->here;
        ev->here = *binding->home;
        binding->state = BINDING_RUNNING;
        Value value = eval_expression(ev, binding->definition->child->next);
        binding->value =
            binding->override ? define_value(ev, binding, value, eval_expression) : value;
        binding->cell = eval_cell_at(ev, eval_span(ev, binding->definition->child->next));
        binding->state = BINDING_READY;
        ev->here = caller;
    }
    return binding->value;
}

static Value eval_word(Evaluator *ev, const Syntax *word) {
    Binding *binding = eval_find(ev, syntax_text(word), false);
    if (!binding) {
        return value_of_text(VALUE_NAME, syntax_text(word));
    }
    Value value = eval_binding(ev, binding, word);
    if (binding->cell.column) {
        eval_note_cell(ev, word, binding->cell);
    }
    return value;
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

/* True or false, or a claim that the plan makes one of them. */
static Value eval_truth(Evaluator *ev, const char *symbol, const Syntax *node) {
    Value value = linear_as_claim(ev, cell_as(ev, eval_expression(ev, node), VALUE_BOOLEAN));
    return value.kind == VALUE_CLAIM ||
                   expect_kind(ev, eval_subject(ev, symbol, node), value, VALUE_BOOLEAN)
               ? value
               : ERROR_VALUE;
}

bool eval_condition(Evaluator *ev, const Syntax *node, bool *truth) {
    Value value = eval_truth(ev, "if", node);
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
    Binding binding = {.name = syntax_text(variable),
                       .cell = eval_cell_at(ev, eval_span(ev, variable->next))};
    size_t cell_uses = ev->cell_uses.count;
    Scope scope = {outside.scope, &binding, 1, NULL};
    CallFrame frame = {outside.frame, FRAME_ITERATION, eval_span(ev, variable), binding.name, {0},
                       NULL};
    ev->here.scope = &scope;
    ev->here.frame = &frame;
    ev->depth++;
    bool going = true;
    for (int64_t i = 0; i < sequence.count && going; i++) {
        frame.value = binding.value = sequence_at(sequence, i);
        frame.trace = NULL;
        going = run(ev, body, context);
        ev->cell_uses.count = cell_uses;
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

static Value eval_index(Evaluator *ev, const Syntax *node, bool *is_family) {
    Value base = ERROR_VALUE;
    if (node->child->kind != SYNTAX_INDEX) {
        base = eval_as_name(ev, node->child);
    } else {
        ev->depth++;
        base = eval_spend(ev, node->child, 1) ? eval_index(ev, node->child, is_family) : base;
        ev->depth--;
    }
    return index_apply(ev, node, base, eval_expression(ev, node->child->next), is_family);
}

static Value eval_not(Evaluator *ev, const Syntax *node) {
    Value value = eval_truth(ev, "not", node->child);
    if (value.kind == VALUE_CLAIM) {
        return claim_negate(ev, value);
    }
    return value.kind == VALUE_ERROR ? value : value_boolean(!value.truth);
}

static Value eval_binary(Evaluator *ev, const Syntax *node) {
    if (node->op == OP_AND || node->op == OP_OR) {
        const char *symbol = node->op == OP_OR ? "or" : "and";
        Value left = eval_truth(ev, symbol, node->child);
        if (left.kind == VALUE_CLAIM) {
            return claim_join(ev, node, left, eval_truth(ev, symbol, node->child->next));
        }
        bool decided = left.kind == VALUE_ERROR || left.truth == (node->op == OP_OR);
        return decided ? left : eval_truth(ev, symbol, node->child->next);
    }
    Value a = eval_expression(ev, node->child);
    return operator_apply(ev, node, a, eval_expression(ev, node->child->next));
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
        return set_make(ev, node, eval_expression);
    case SYNTAX_ARROW:
        return eval_port(ev, node);
    case SYNTAX_INDEX:
        return eval_index(ev, node, &(bool){false});
    case SYNTAX_MEMBER:
        return set_member(ev, node, eval_expression(ev, node->child));
    case SYNTAX_CALL:
        return call_function(ev, node, eval_expression);
    case SYNTAX_CHOICE:
        return eval_choice(ev, node);
    case SYNTAX_BINARY:
        return eval_binary(ev, node);
    case SYNTAX_NOT:
        return eval_not(ev, node);
    default:
        return operator_negate(ev, node, eval_expression(ev, node->child));
    }
}

Value eval_expression(Evaluator *ev, const Syntax *node) {
    ev->depth++;
    /* Long words and numbers take longer to compare and to read. */
    int64_t steps = 1 + node->text_length / 8;
    Value value = eval_spend(ev, node, steps) ? dispatch(ev, node) : ERROR_VALUE;
    ev->depth--;
    const SpecHooks *hooks = ev->options ? ev->options->hooks : NULL;
    if (hooks && hooks->on_value) {
        hooks->on_value(hooks->context, ev->here.source, node, value);
    }
    return value;
}

Value eval_as_names(Evaluator *ev, const Syntax *node) {
    Value value = eval_expression(ev, node);
    return value.kind == VALUE_SET && node->kind == SYNTAX_WORD
               ? value_of_text(VALUE_NAME, syntax_text(node))
               : value;
}

Value eval_as_name(Evaluator *ev, const Syntax *node) {
    Value value = cell_as(ev, eval_as_names(ev, node), VALUE_NAME);
    return value.kind == VALUE_CELL ? cell_as(ev, value, VALUE_LIST) : value;
}
