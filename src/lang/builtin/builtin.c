#include "lang/builtin/builtin.h"

#include "lang/name.h"

#define ANY SIZE_MAX

Subject call_subject(const Evaluator *ev, const Call *call, size_t index) {
    const Syntax *argument = call->node->child->next;
    while (index-- > 0) {
        argument = argument->next;
    }
    return eval_subject(ev, call->name, argument);
}

bool call_measure(Evaluator *ev, const Call *call, size_t index, Measure measure, int64_t *whole) {
    return expect_measure(ev, call_subject(ev, call, index), call->arguments[index], measure,
                          whole);
}

bool call_sequence(Evaluator *ev, const Call *call, size_t index, Sequence *sequence) {
    return expect_sequence(ev, call_subject(ev, call, index), call->arguments[index], sequence);
}

static Value builtin_len(Evaluator *ev, const Call *call) {
    Sequence sequence = {0};
    return call_sequence(ev, call, 0, &sequence) ? value_whole(sequence.count) : ERROR_VALUE;
}

static Value builtin_reverse(Evaluator *ev, const Call *call) {
    Sequence sequence = {0};
    Value *items = call_sequence(ev, call, 0, &sequence)
                       ? eval_new_items(ev, call->node, sequence.count)
                       : NULL;
    for (int64_t i = 0; items && i < sequence.count; i++) {
        items[i] = sequence_at(sequence, sequence.count - 1 - i);
    }
    return items ? value_of_items(VALUE_LIST, items, (size_t)sequence.count) : ERROR_VALUE;
}

static int compare_items(const void *a, const void *b) {
    return number_compare(((const Value *)a)->number, ((const Value *)b)->number);
}

static Value builtin_sort(Evaluator *ev, const Call *call) {
    enum { COMPARISONS_PER_ITEM = 20 };
    Sequence sequence = {0};
    Value *items = call_sequence(ev, call, 0, &sequence)
                       ? eval_new_items(ev, call->node, sequence.count)
                       : NULL;
    if (!items) {
        return ERROR_VALUE;
    }
    Subject subject = call_subject(ev, call, 0);
    for (int64_t i = 0; i < sequence.count; i++) {
        items[i] = sequence_at(sequence, i);
        if (!expect_quantity(ev, subject, items[i], items[0].dimension) ||
            !eval_spend(ev, call->node,
                        COMPARISONS_PER_ITEM * (1 + number_cost(items[i].number)))) {
            return ERROR_VALUE;
        }
    }
    qsort(items, (size_t)sequence.count, sizeof *items, compare_items);
    return value_of_items(VALUE_LIST, items, (size_t)sequence.count);
}

/* The arguments from `first` on, written one after the other. */
static Value concatenate(Evaluator *ev, const Call *call, size_t first) {
    enum { STEPS_PER_PART = 50 };
    char joined[MAX_TEXT_BYTES];
    size_t length = 0;
    for (size_t i = first; i < call->count && eval_spend(ev, call->node, STEPS_PER_PART); i++) {
        Value part = call->arguments[i];
        Arena words = {0};
        Text text =
            part.kind == VALUE_STRING ? value_text(part) : text_of(value_show(part, &words));
        if (eval_allow(ev, eval_span(ev, call->node), (int64_t)(length + text.length),
                       MAX_TEXT_BYTES, "bytes in a string")) {
            memcpy(joined + length, text.bytes, text.length);
            length += text.length;
        }
        arena_free(&words);
    }
    char *bytes = memcpy(EVAL_ARRAY(ev, char, length + 1), joined, length);
    return ev->stopped ? ERROR_VALUE : value_of_text(VALUE_STRING, (Text){bytes, length});
}

static Value builtin_text(Evaluator *ev, const Call *call) {
    return concatenate(ev, call, 0);
}

static Value builtin_name(Evaluator *ev, const Call *call) {
    Value string = concatenate(ev, call, 0);
    if (string.kind == VALUE_ERROR) {
        return string;
    }
    Text name = name_compose(value_text(string), &ev->here.pool->arena);
    if (!name_is_valid(name.bytes)) {
        eval_error(ev, E_BAD_NAME, eval_span(ev, call->node), "`%s` is not a name", name.bytes);
        diag_help(ev->diag, "a name is letters, digits and `_`, starts with no digit, and may end "
                            "in indices such as `[3]`");
        return ERROR_VALUE;
    }
    return value_of_text(VALUE_NAME, name);
}

static Value builtin_require(Evaluator *ev, const Call *call) {
    Subject subject = call_subject(ev, call, 0);
    if (!expect_kind(ev, subject, call->arguments[0], VALUE_BOOLEAN)) {
        return ERROR_VALUE;
    }
    if (call->arguments[0].truth) {
        return call->arguments[0];
    }
    Value message = concatenate(ev, call, 1);
    if (message.kind != VALUE_ERROR) {
        eval_error(ev, E_REQUIREMENT, subject.span, "%s",
                   message.count ? message.bytes : "this requirement does not hold");
        diag_help(ev->diag, "change the params or arguments so that the condition holds");
    }
    /* What follows would rely on it. */
    ev->stopped = true;
    return ERROR_VALUE;
}

static const Builtin builtins[] = {
    {TEXT("abs"), "x", 1, 1, builtin_abs, false},
    {TEXT("bursts"), "size, cycle, offset = 0ns", 2, 3, builtin_bursts, false},
    {TEXT("ceil"), "x, step = 1", 1, 2, builtin_ceil, false},
    {TEXT("choice"), "list, key, ...", 2, ANY, builtin_choice, false},
    {TEXT("constant_rate"), "rate", 1, 1, builtin_constant_rate, false},
    {TEXT("floor"), "x, step = 1", 1, 2, builtin_floor, false},
    {TEXT("gcd"), "x, ...", 1, ANY, builtin_gcd, false},
    {TEXT("lcm"), "x, ...", 1, ANY, builtin_lcm, false},
    {TEXT("len"), "list", 1, 1, builtin_len, false},
    {TEXT("max"), "x, ...", 1, ANY, builtin_max, false},
    {TEXT("min"), "x, ...", 1, ANY, builtin_min, false},
    {TEXT("name"), "part, ...", 1, ANY, builtin_name, false},
    {TEXT("normal"), "key, ...", 1, ANY, builtin_normal, false},
    {TEXT("piecewise"), "[[time, size], ...], final_rate", 2, 2, builtin_piecewise, false},
    {TEXT("random"), "key, ...", 1, ANY, builtin_random, false},
    {TEXT("random_int"), "least, most, key, ...", 3, ANY, builtin_random_int, false},
    {TEXT("rate_latency"), "rate, latency", 2, 2, builtin_rate_latency, false},
    {TEXT("require"), "condition, message, ...", 1, ANY, builtin_require, true},
    {TEXT("reverse"), "list", 1, 1, builtin_reverse, false},
    {TEXT("round"), "x, step = 1", 1, 2, builtin_round, false},
    {TEXT("sample"), "list, count, key, ...", 3, ANY, builtin_sample, false},
    {TEXT("sort"), "list", 1, 1, builtin_sort, false},
    {TEXT("sum"), "x, ...", 1, ANY, builtin_sum, false},
    {TEXT("text"), "part, ...", 1, ANY, builtin_text, false},
    {TEXT("token_bucket"), "size, rate", 2, 2, builtin_token_bucket, false},
};

const Builtin *builtin_find(Text name) {
    for (size_t i = 0; i < COUNT_OF(builtins); i++) {
        if (text_equal(name, builtins[i].name)) {
            return &builtins[i];
        }
    }
    return NULL;
}

void builtin_suggest(Suggestion *suggestion) {
    for (size_t i = 0; i < COUNT_OF(builtins); i++) {
        suggestion_offer(suggestion, builtins[i].name.bytes);
    }
}

Value builtin_call(Evaluator *ev, const Builtin *builtin, const Syntax *node) {
    Call call = {.name = builtin->name.bytes, .node = node};
    bool named = false;
    for (const Syntax *argument = node->child->next; argument; argument = argument->next) {
        named |= argument->kind == SYNTAX_FIELD;
        call.count++;
    }
    if (named || call.count < builtin->least || call.count > builtin->most) {
        eval_error(ev, E_BAD_CALL, eval_span(ev, node),
                   named                         ? "`%s` takes its arguments without names"
                   : call.count < builtin->least ? "too few arguments for `%s`"
                                                 : "too many arguments for `%s`",
                   call.name);
        diag_help(ev->diag, "it is defined as `%s(%s)`%s", call.name, builtin->parameters,
                  strstr(builtin->parameters, "key") ? "; the keys, such as a seed and an index, "
                                                       "decide what it draws"
                                                     : "");
        return ERROR_VALUE;
    }
    Value few[8];
    Value *next = call.count <= COUNT_OF(few) ? few : EVAL_ARRAY(ev, Value, call.count);
    call.arguments = next;
    bool whole = true;
    for (const Syntax *argument = node->child->next; argument; argument = argument->next) {
        *next = eval_expression(ev, argument);
        whole &= next++->kind != VALUE_ERROR;
    }
    return whole && eval_spend(ev, node, 2) ? builtin->run(ev, &call) : ERROR_VALUE;
}
