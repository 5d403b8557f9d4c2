#include "lang/eval/linear.h"

#include "lang/eval/operator.h"

static Value linear_of(const Summand *summands, size_t count, Dimension dimension) {
    return (Value){.kind = VALUE_LINEAR,
                   .dimension = dimension,
                   .count = (uint32_t)count,
                   .summands = summands};
}

static Summand *new_summands(Evaluator *ev, const Syntax *node, int64_t count) {
    bool fits = eval_allow(ev, eval_span(ev, node), count, MAX_LIST_ITEMS, "terms in a sum") &&
                eval_spend(ev, node, count);
    return fits ? EVAL_ARRAY(ev, Summand, (size_t)count) : NULL;
}

Value linear_scale(Evaluator *ev, const Syntax *node, Value sum, Value factor) {
    Value unit = operator_calculate(ev, node, '*', value_number(rat(1), sum.dimension), factor);
    Summand *summands = unit.kind == VALUE_NUMBER ? new_summands(ev, node, sum.count) : NULL;
    for (uint32_t i = 0; summands && i < sum.count; i++) {
        Value weight = operator_calculate(
            ev, node, '*', value_number(sum.summands[i].weight, DIMENSION_NONE), factor);
        if (weight.kind == VALUE_ERROR) {
            return weight;
        }
        summands[i] = sum.summands[i];
        summands[i].weight = weight.number;
    }
    return summands ? linear_of(summands, sum.count, unit.dimension) : ERROR_VALUE;
}

/* Whether `value` can be added to something of that dimension. */
static bool expect_addable(Evaluator *ev, Subject subject, Value value, Dimension dimension) {
    if (value.kind != VALUE_LINEAR) {
        return expect_quantity(ev, subject, value, dimension);
    }
    if (dimension_equal(value.dimension, dimension)) {
        return true;
    }
    eval_error(ev, E_DIMENSION, subject.span, "`%s` needs %s, but this is %s", subject.name,
               dimension_describe(dimension, eval_words(ev)),
               dimension_describe(value.dimension, eval_words(ev)));
    diag_help(ev->diag, "`phase` and `latency` are times, and `uses` is a plain number; give each "
                        "a factor with a unit, as in `5us * uses(f, sw)`");
    return false;
}

/* The items are numbers and linear values. */
static Value concatenate(Evaluator *ev, const Syntax *node, const Value *items, size_t count) {
    int64_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += items[i].kind == VALUE_LINEAR ? items[i].count : 1;
    }
    Summand *summands = new_summands(ev, node, total);
    for (size_t i = 0, at = 0; summands && i < count; i++) {
        if (items[i].kind == VALUE_LINEAR) {
            memcpy(summands + at, items[i].summands, items[i].count * sizeof *summands);
            at += items[i].count;
        } else {
            summands[at++] = (Summand){.kind = SUMMAND_CONSTANT, .weight = items[i].number};
        }
    }
    return summands ? linear_of(summands, (size_t)total, items[0].dimension) : ERROR_VALUE;
}

Value linear_total(Evaluator *ev, const Syntax *node, Subject subject, const Value *items,
                   size_t count) {
    const Value *first = items;
    while (first->kind != VALUE_LINEAR) {
        first++;
    }
    for (size_t i = 0; i < count; i++) {
        if (!expect_addable(ev, subject, items[i], first->dimension)) {
            return ERROR_VALUE;
        }
    }
    return concatenate(ev, node, items, count);
}

static Value negated(Evaluator *ev, const Syntax *node, Value value) {
    return value.kind == VALUE_LINEAR ? linear_scale(ev, node, value, value_whole(-1))
                                      : operator_calculate(ev, node, '*', value, value_whole(-1));
}

static Value add(Evaluator *ev, const Syntax *node, const char *symbol, Value a, Value b) {
    bool blames_left = a.kind != VALUE_LINEAR;
    Subject subject = eval_subject(ev, symbol, blames_left ? node->child : node->child->next);
    if (!expect_addable(ev, subject, blames_left ? a : b, (blames_left ? b : a).dimension)) {
        return ERROR_VALUE;
    }
    Value sides[] = {a, node->op == OP_ADD ? b : negated(ev, node, b)};
    return sides[1].kind == VALUE_ERROR ? ERROR_VALUE : concatenate(ev, node, sides, 2);
}

static Value claim_of(Evaluator *ev, Claim claim) {
    Claim *kept = EVAL_ARRAY(ev, Claim, 1);
    *kept = claim;
    return (Value){.kind = VALUE_CLAIM, .claim = kept};
}

static Value refuse_nonlinear(Evaluator *ev, const Syntax *node, const char *what) {
    eval_error(ev, E_NOT_LINEAR, eval_span(ev, node), "%s is not linear", what);
    diag_help(ev->diag, "`phase`, `latency` and `uses` can be added, subtracted, compared, and "
                        "multiplied or divided by a fixed number");
    return ERROR_VALUE;
}

static Value multiply(Evaluator *ev, const Syntax *node, const char *symbol, Value a, Value b) {
    if (b.kind == VALUE_LINEAR && (a.kind == VALUE_LINEAR || node->op == OP_DIVIDE)) {
        return refuse_nonlinear(ev, node,
                                node->op == OP_DIVIDE
                                    ? "a division by something that the plan decides"
                                    : "a product of two things that the plan decides");
    }
    bool is_left = a.kind != VALUE_LINEAR;
    Value factor = is_left ? a : b;
    Subject subject = eval_subject(ev, symbol, is_left ? node->child : node->child->next);
    if (!expect_kind(ev, subject, factor, VALUE_NUMBER)) {
        return ERROR_VALUE;
    }
    if (node->op == OP_DIVIDE) {
        factor = operator_calculate(ev, node, '/', value_whole(1), factor);
    }
    return linear_scale(ev, node, is_left ? b : a, factor);
}

Value linear_apply(Evaluator *ev, const Syntax *node, const char *symbol, Value a, Value b) {
    switch (node->op) {
    case OP_ADD:
    case OP_SUBTRACT:
        return add(ev, node, symbol, a, b);
    case OP_MULTIPLY:
    case OP_DIVIDE:
        return multiply(ev, node, symbol, a, b);
    case OP_IN:
    case OP_RANGE:
    case OP_MODULO:
    case OP_POWER:
        return refuse_nonlinear(
            ev, node,
            arena_printf(eval_words(ev), "`%s` on something that the plan decides", symbol));
    default: {
        Value sum = add(ev, node, symbol, a, b);
        return sum.kind == VALUE_ERROR
                   ? sum
                   : claim_of(ev, (Claim){.op = (Operator)node->op, .depth = 1, .sum = sum});
    }
    }
}

Value linear_as_claim(Evaluator *ev, Value value) {
    bool is_uses = value.kind == VALUE_LINEAR && value.count == 1 &&
                   value.summands->kind == SUMMAND_USES &&
                   dimension_equal(value.dimension, DIMENSION_NONE) &&
                   rat_compare(value.summands->weight, rat(1)) == 0;
    return is_uses ? claim_of(ev, (Claim){.op = OP_GREATER, .depth = 1, .sum = value}) : value;
}

/* A long row of `and`, or of `or`, stays one level deep. */
static Claim as_parts(const Claim *claim, Operator op) {
    return claim->op == op && !claim->is_negated
               ? *claim
               : (Claim){.op = op, .depth = claim->depth + 1, .parts = claim, .part_count = 1};
}

Value claim_join(Evaluator *ev, const Syntax *node, Value a, Value b) {
    if (b.kind != VALUE_CLAIM) {
        return b.kind == VALUE_ERROR || b.truth == (node->op == OP_OR) ? b : a;
    }
    Claim joined = as_parts(a.claim, node->op);
    Claim right = as_parts(b.claim, node->op);
    int64_t count = (int64_t)joined.part_count + right.part_count;
    joined.depth = joined.depth > right.depth ? joined.depth : right.depth;
    Span span = eval_span(ev, node);
    if (!eval_allow(ev, span, joined.depth, MAX_CLAIM_DEPTH, "levels of `and` and `or`") ||
        !eval_allow(ev, span, count, MAX_LIST_ITEMS, "parts of a condition") ||
        !eval_spend(ev, node, count)) {
        return ERROR_VALUE;
    }
    Claim *parts = EVAL_ARRAY(ev, Claim, (size_t)count);
    memcpy(parts, joined.parts, joined.part_count * sizeof *parts);
    memcpy(parts + joined.part_count, right.parts, right.part_count * sizeof *parts);
    joined.parts = parts;
    joined.part_count = (uint32_t)count;
    return claim_of(ev, joined);
}

Value claim_negate(Evaluator *ev, Value claim) {
    Claim opposite = *claim.claim;
    opposite.is_negated = !opposite.is_negated;
    return claim_of(ev, opposite);
}
