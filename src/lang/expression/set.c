#include "lang/expression/set.h"

#include "base/text.h"
#include "lang/eval/expect.h"
#include "lang/eval/operator.h"
#include "lang/eval/row.h"

static Field *find_pushed(Evaluator *ev, size_t base, Text name) {
    eval_charge(ev, (int64_t)(ev->fields.count - base) / 2);
    for (size_t i = base; i < ev->fields.count; i++) {
        if (text_equal(ev->fields.items[i].name, name)) {
            return &ev->fields.items[i];
        }
    }
    return NULL;
}

static void push_own(Evaluator *ev, size_t base, const Syntax *node, Evaluate *evaluate) {
    const Syntax *word = node->child;
    Field field = {.name = syntax_text(word),
                   .value = evaluate(ev, word->next),
                   .name_span = eval_span(ev, word),
                   .span = eval_span(ev, word->next),
                   .syntax = word->next};
    const Field *earlier = find_pushed(ev, base, field.name);
    if (earlier) {
        eval_error(ev, E_DUPLICATE, field.name_span, "`%.*s` is set twice", TEXT_ARGS(field.name));
        diag_note(ev->diag, earlier->name_span, "it is also set here");
        diag_help(ev->diag, "remove one of the two");
    } else {
        VEC_PUSH(&ev->fields, field);
    }
}

static bool push_used(Evaluator *ev, size_t base, const Syntax *use, Evaluate *evaluate) {
    Value set = evaluate(ev, use->child);
    if (!expect_kind(ev, eval_subject(ev, "use", use->child), set, VALUE_SET)) {
        return false;
    }
    for (uint32_t i = 0; i < set.count && eval_spend(ev, use, 1); i++) {
        Field field = set.fields[i];
        Field *earlier = find_pushed(ev, base, field.name);
        field.inherited = true;
        if (!earlier) {
            VEC_PUSH(&ev->fields, field);
        } else if (earlier->value.kind == VALUE_EMPTY) {
            *earlier = field;
        } else if (earlier->inherited && field.value.kind != VALUE_EMPTY &&
                   !operator_equal(ev, use, earlier->value, field.value) && !ev->stopped) {
            eval_error(ev, E_CONFLICTING_ATTRIBUTES, eval_span(ev, use->child),
                       "two used sets give `%.*s` different values", TEXT_ARGS(field.name));
            diag_note(ev->diag, earlier->span, "one is here");
            diag_note(ev->diag, field.span, "the other is here");
            diag_help(ev->diag, "decide by setting `%.*s` beside the `use`", TEXT_ARGS(field.name));
        }
    }
    return true;
}

bool set_push_fields(Evaluator *ev, const Syntax *set, Evaluate *evaluate) {
    size_t base = ev->fields.count;
    bool whole = true;
    for (const Syntax *node = set->child; node && !ev->stopped; node = node->next) {
        if (node->kind == SYNTAX_FIELD) {
            push_own(ev, base, node, evaluate);
        }
    }
    for (const Syntax *node = set->child; node && !ev->stopped; node = node->next) {
        if (node->kind == SYNTAX_USE) {
            whole &= push_used(ev, base, node, evaluate);
        }
    }
    return whole && !ev->stopped;
}

Value set_make(Evaluator *ev, const Syntax *set, Evaluate *evaluate) {
    size_t base = ev->fields.count;
    bool whole = set_push_fields(ev, set, evaluate);
    size_t count = ev->fields.count - base;
    ev->fields.count = base;
    Field *fields = EVAL_ARRAY(ev, Field, count);
    for (size_t i = 0; i < count; i++) {
        fields[i] = ev->fields.items[base + i];
        whole &= fields[i].value.kind != VALUE_ERROR;
    }
    return whole ? (Value){.kind = VALUE_SET, .count = (uint32_t)count, .fields = fields}
                 : ERROR_VALUE;
}

Value set_member(Evaluator *ev, const Syntax *member, Value set) {
    const Syntax *word = member->child->next;
    if (set.kind == VALUE_ROW) {
        return row_member(ev, member, set);
    }
    if (set.kind == VALUE_NAME) {
        eval_error(ev, E_UNDEFINED, eval_span(ev, member), "`%.*s` is not defined as a set",
                   TEXT_ARGS(value_text(set)));
        diag_help(ev->diag, "a dot reads an attribute of a set; within a name, write `_`");
        return ERROR_VALUE;
    }
    if (!expect_kind(ev, eval_subject(ev, ".", member->child), set, VALUE_SET) ||
        !eval_spend(ev, member, set.count / 2)) {
        return ERROR_VALUE;
    }
    const Field *field = value_field(set, syntax_text(word));
    if (field) {
        return field->value;
    }
    Suggestion suggestion = {.word = eval_string(ev, syntax_text(word))};
    for (uint32_t i = 0; i < set.count; i++) {
        suggestion_offer(&suggestion, eval_string(ev, set.fields[i].name));
    }
    eval_error(ev, E_NO_SUCH_ITEM, eval_span(ev, word), "the set has no attribute `%s`",
               suggestion.word);
    eval_suggest(ev, suggestion.best, "add it to the set");
    return ERROR_VALUE;
}
