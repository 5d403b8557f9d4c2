/* math.c: functions of numbers. All keep their argument's unit. */
#include "lang/builtin/builtin.h"
#include "lang/eval/linear.h"
#include "lang/eval/operator.h"

typedef Value Combine(Evaluator *ev, const Syntax *node, Value a, Value b);

/* The arguments, or the items of a single list. */
static bool operands_of(Evaluator *ev, const Call *call, Sequence *operands) {
    Value first = call->arguments[0];
    *operands = (Sequence){call->arguments, 0, (int64_t)call->count};
    bool is_list = call->count == 1 && (first.kind == VALUE_LIST || first.kind == VALUE_RANGE);
    return (!is_list || call_sequence(ev, call, 0, operands)) &&
           eval_spend(ev, call->node, capped_mul(operands->count, 3));
}

static Value fold(Evaluator *ev, const Call *call, Sequence operands, Combine *combine) {
    if (operands.count == 0) {
        eval_error(ev, E_NO_SUCH_ITEM, call_subject(ev, call, 0).span, "`%s` of an empty list",
                   call->name);
        diag_help(ev->diag, "add an item for the empty case, as in `list + [1]`");
        return ERROR_VALUE;
    }
    Value result = sequence_at(operands, 0);
    const Syntax *argument = call->node->child->next;
    for (int64_t i = 0; i < operands.count && result.kind != VALUE_ERROR; i++) {
        Value next = sequence_at(operands, i);
        Subject subject = eval_subject(ev, call->name, argument);
        if (!expect_kind(ev, subject, next, VALUE_NUMBER) ||
            !expect_quantity(ev, subject, next, result.dimension)) {
            return ERROR_VALUE;
        }
        result = i ? combine(ev, call->node, result, next) : result;
        argument = argument->next ? argument->next : argument;
    }
    return result;
}

static Value fold_call(Evaluator *ev, const Call *call, Combine *combine) {
    Sequence operands = {0};
    return operands_of(ev, call, &operands) ? fold(ev, call, operands, combine) : ERROR_VALUE;
}

static Value lesser(Evaluator *ev, const Syntax *node, Value a, Value b) {
    return operator_compare(ev, node, a, b) <= 0 ? a : b;
}

static Value greater(Evaluator *ev, const Syntax *node, Value a, Value b) {
    return operator_compare(ev, node, a, b) >= 0 ? a : b;
}

static Value added(Evaluator *ev, const Syntax *node, Value a, Value b) {
    return operator_calculate(ev, node, '+', a, b);
}

static Value negated(Evaluator *ev, const Syntax *node, Value value) {
    return operator_calculate(ev, node, '*', value, value_whole(-1));
}

static Value magnitude(Evaluator *ev, const Syntax *node, Value value) {
    return value.kind == VALUE_NUMBER && rat_sign(value.number) < 0 ? negated(ev, node, value)
                                                                    : value;
}

static Value common_divisor(Evaluator *ev, const Syntax *node, Value a, Value b) {
    while (b.kind == VALUE_NUMBER && rat_sign(b.number) != 0 && eval_spend(ev, node, 4)) {
        Value rest = operator_calculate(ev, node, '-', a, operator_floor(ev, node, a, b));
        a = b;
        b = rest;
    }
    return b.kind == VALUE_NUMBER && !ev->stopped ? magnitude(ev, node, a) : ERROR_VALUE;
}

static Value common_multiple(Evaluator *ev, const Syntax *node, Value a, Value b) {
    if (rat_sign(a.number) == 0) {
        return a;
    }
    Value factor = operator_calculate(ev, node, '/', a, common_divisor(ev, node, a, b));
    return magnitude(ev, node, operator_calculate(ev, node, '*', factor, b));
}

static bool starts_with(Sequence operands, ValueKind kind) {
    return operands.count > 0 && operands.items && operands.items[0].kind == kind;
}

Value builtin_min(Evaluator *ev, const Call *call) {
    Sequence operands = {0};
    if (!operands_of(ev, call, &operands)) {
        return ERROR_VALUE;
    }
    return starts_with(operands, VALUE_ARRIVAL) ? curves_least(ev, call, operands)
                                                : fold(ev, call, operands, lesser);
}

Value builtin_max(Evaluator *ev, const Call *call) {
    Sequence operands = {0};
    if (!operands_of(ev, call, &operands)) {
        return ERROR_VALUE;
    }
    return starts_with(operands, VALUE_SERVICE) ? curves_greatest(ev, call, operands)
                                                : fold(ev, call, operands, greater);
}

Value builtin_gcd(Evaluator *ev, const Call *call) {
    return fold_call(ev, call, common_divisor);
}

Value builtin_lcm(Evaluator *ev, const Call *call) {
    return fold_call(ev, call, common_multiple);
}

static Value sum_arrivals(Evaluator *ev, const Call *call, Sequence curves) {
    int64_t count = 0;
    for (int64_t i = 0; i < curves.count; i++) {
        if (!expect_kind(ev, eval_subject(ev, call->name, call->node), curves.items[i],
                         VALUE_ARRIVAL)) {
            return ERROR_VALUE;
        }
        count += curves.items[i].count;
    }
    if (!eval_allow(ev, eval_span(ev, call->node), count, MAX_LIST_ITEMS, "items in a list") ||
        !eval_spend(ev, call->node, count)) {
        return ERROR_VALUE;
    }
    Arrival *arrivals = EVAL_ARRAY(ev, Arrival, (size_t)count);
    for (int64_t i = 0, at = 0; i < curves.count; at += curves.items[i++].count) {
        memcpy(arrivals + at, curves.items[i].arrivals, curves.items[i].count * sizeof *arrivals);
    }
    return (Value){.kind = VALUE_ARRIVAL, .count = (uint32_t)count, .arrivals = arrivals};
}

Value builtin_sum(Evaluator *ev, const Call *call) {
    Sequence operands = {0};
    if (!operands_of(ev, call, &operands)) {
        return ERROR_VALUE;
    }
    if (operands.count == 0) {
        return value_whole(0);
    }
    for (int64_t i = 0; operands.items && i < operands.count; i++) {
        if (operands.items[i].kind == VALUE_LINEAR) {
            return linear_total(ev, call->node, eval_subject(ev, call->name, call->node),
                                operands.items, (size_t)operands.count);
        }
    }
    return starts_with(operands, VALUE_ARRIVAL) ? sum_arrivals(ev, call, operands)
                                                : fold(ev, call, operands, added);
}

Value builtin_abs(Evaluator *ev, const Call *call) {
    return expect_kind(ev, call_subject(ev, call, 0), call->arguments[0], VALUE_NUMBER)
               ? magnitude(ev, call->node, call->arguments[0])
               : ERROR_VALUE;
}

/* The step that a rounding function rounds to, after checking both arguments. */
static Value step_of(Evaluator *ev, const Call *call) {
    Value value = call->arguments[0];
    if (!expect_kind(ev, call_subject(ev, call, 0), value, VALUE_NUMBER)) {
        return ERROR_VALUE;
    }
    if (call->count == 1 && !dimension_equal(value.dimension, DIMENSION_NONE)) {
        eval_error(ev, E_BAD_CALL, eval_span(ev, call->node), "`%s` of %s needs a step", call->name,
                   value_describe(value, eval_words(ev)));
        diag_help(ev->diag, "say what to round to, as in `%s(x, 1us)`", call->name);
        return ERROR_VALUE;
    }
    Value step = call->count == 1 ? value_whole(1) : call->arguments[1];
    return expect_quantity(ev, call_subject(ev, call, call->count - 1), step, value.dimension)
               ? magnitude(ev, call->node, step)
               : ERROR_VALUE;
}

Value builtin_floor(Evaluator *ev, const Call *call) {
    return operator_floor(ev, call->node, call->arguments[0], step_of(ev, call));
}

/* Rounding down to a negative step rounds up. */
Value builtin_ceil(Evaluator *ev, const Call *call) {
    return operator_floor(ev, call->node, call->arguments[0],
                          negated(ev, call->node, step_of(ev, call)));
}

Value builtin_round(Evaluator *ev, const Call *call) {
    Value step = step_of(ev, call);
    Value half = operator_calculate(ev, call->node, '/', step, value_whole(2));
    return operator_floor(ev, call->node, added(ev, call->node, call->arguments[0], half), step);
}
