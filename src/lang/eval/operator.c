#include "lang/eval/operator.h"

#include "lang/eval/cell.h"
#include "lang/eval/expect.h"
#include "lang/eval/linear.h"
#include "lang/eval/row.h"

static const char *const symbols[] = {
    [OP_EQUAL] = "==",  [OP_UNEQUAL] = "!=", [OP_IN] = "in",       [OP_LESS] = "<",
    [OP_GREATER] = ">", [OP_AT_MOST] = "<=", [OP_AT_LEAST] = ">=", [OP_RANGE] = "..",
    [OP_ADD] = "+",     [OP_SUBTRACT] = "-", [OP_MODULO] = "%",    [OP_MULTIPLY] = "*",
    [OP_DIVIDE] = "/",  [OP_POWER] = "^",
};

Value operator_floor(Evaluator *ev, const Syntax *node, Value value, Value step) {
    Value count = operator_calculate(ev, node, '/', value, step);
    if (count.kind == VALUE_NUMBER) {
        count.number = number_floor(&ev->here.pool->arena, count.number);
    }
    return operator_calculate(ev, node, '*', count, step);
}

static Value raise_to(Evaluator *ev, const Syntax *node, Value base, Value power) {
    int64_t exponent = 0;
    Measure measure = {DIMENSION_NONE, -INT32_MAX, INT32_MAX};
    if (!expect_measure(ev, eval_subject(ev, "^", node->child->next), power, measure, &exponent)) {
        return ERROR_VALUE;
    }
    Value result = value_whole(1);
    for (int64_t left = exponent < 0 ? -exponent : exponent; left > 0; left /= 2) {
        result = left % 2 ? operator_calculate(ev, node, '*', result, base) : result;
        base = left > 1 ? operator_calculate(ev, node, '*', base, base) : base;
    }
    return exponent < 0 ? operator_calculate(ev, node, '/', value_whole(1), result) : result;
}

/* For two lists or two arrival curves. */
static Value join(Evaluator *ev, const Syntax *node, Value a, Value b) {
    int64_t count = (int64_t)a.count + b.count;
    if (!eval_allow(ev, eval_span(ev, node), count, MAX_LIST_ITEMS, "items in a list") ||
        !eval_spend(ev, node, count)) {
        return ERROR_VALUE;
    }
    size_t size = a.kind == VALUE_LIST ? sizeof(Value) : sizeof(Arrival);
    char *joined = eval_alloc(ev, (size_t)count, size);
    memcpy(joined, a.bytes, a.count * size);
    memcpy(joined + a.count * size, b.bytes, b.count * size);
    return (Value){.kind = a.kind, .count = (uint32_t)count, .bytes = joined};
}

static bool parts_equal(Evaluator *ev, const Syntax *node, Value a, Value b) {
    bool equal = a.count == b.count;
    ev->depth++;
    for (uint32_t i = 0; i < a.count && equal; i++) {
        if (a.kind == VALUE_SET) {
            const Field *other = value_field(b, a.fields[i].name);
            equal = eval_spend(ev, node, b.count) && other &&
                    operator_equal(ev, node, a.fields[i].value, other->value);
        } else {
            equal = operator_equal(ev, node, a.items[i], b.items[i]);
        }
    }
    ev->depth--;
    return equal;
}

int operator_compare(Evaluator *ev, const Syntax *node, Value a, Value b) {
    eval_spend(ev, node, number_cost(a.number) + number_cost(b.number));
    return rat_compare(a.number, b.number);
}

static bool is_cell(Value value) {
    return value.kind == VALUE_CELL || value.kind == VALUE_EMPTY;
}

/* The cell is read as the sort of the other value. An empty one equals `none` and `""`. */
static bool cell_equals(Evaluator *ev, const Syntax *node, Value cell, Value other) {
    if (cell.kind == VALUE_EMPTY) {
        return value_is_none(other) || (other.kind == VALUE_STRING && other.count == 0);
    }
    if (other.kind == VALUE_EMPTY) {
        return value_is_none(cell);
    }
    if (other.kind == VALUE_CELL) {
        return text_equal(value_text(cell), value_text(other));
    }
    cell = cell_as(ev, cell, other.kind);
    return cell.kind == other.kind && operator_equal(ev, node, cell, other);
}

bool operator_equal(Evaluator *ev, const Syntax *node, Value a, Value b) {
    if (is_cell(a) || is_cell(b)) {
        return eval_spend(ev, node, 1 + (int64_t)(a.count + b.count) / 8) &&
               (is_cell(a) ? cell_equals(ev, node, a, b) : cell_equals(ev, node, b, a));
    }
    if (!eval_spend(ev, node, 1) || a.kind != b.kind) {
        return false;
    }
    switch (a.kind) {
    case VALUE_NUMBER:
        return dimension_equal(a.dimension, b.dimension) && operator_compare(ev, node, a, b) == 0;
    case VALUE_BOOLEAN:
        return a.truth == b.truth;
    case VALUE_STRING:
    case VALUE_NAME:
        return text_equal(value_text(a), value_text(b));
    case VALUE_ROW:
        return a.table == b.table && a.count == b.count;
    case VALUE_SERVICE:
    case VALUE_ARRIVAL:
    case VALUE_LINEAR:
    case VALUE_CLAIM:
        return a.bytes == b.bytes;
    default:
        return parts_equal(ev, node, a, b);
    }
}

/* Checks that two operands are alike. It blames the one that more likely has the slip. */
static bool expect_alike(Evaluator *ev, const Syntax *node, Value a, Value b) {
    bool plain = a.kind == VALUE_NUMBER && dimension_equal(a.dimension, DIMENSION_NONE);
    bool blame_left = ((a.kind == VALUE_NAME || is_cell(a)) && b.kind != a.kind) ||
                      (plain && b.kind == VALUE_NUMBER);
    Subject subject =
        eval_subject(ev, symbols[node->op], blame_left ? node->child : node->child->next);
    Value model = blame_left ? b : a;
    Value other = blame_left ? a : b;
    return model.kind == VALUE_NUMBER ? expect_quantity(ev, subject, other, model.dimension)
                                      : expect_kind(ev, subject, other, model.kind);
}

/* A column may hold numbers in some rows and words in others. */
static bool is_word_test(Evaluator *ev, const Syntax *node, Value a, Value b) {
    if (is_cell(a) || is_cell(b)) {
        return a.kind != VALUE_NUMBER && b.kind != VALUE_NUMBER;
    }
    return (a.kind == VALUE_STRING || b.kind == VALUE_STRING) &&
           eval_reads_cells(ev, eval_span(ev, node));
}

static Value test_equal(Evaluator *ev, const Syntax *node, Value a, Value b) {
    if (!value_is_none(a) && !value_is_none(b) && !is_word_test(ev, node, a, b) &&
        !expect_alike(ev, node, a, b)) {
        return ERROR_VALUE;
    }
    if (a.kind == VALUE_SERVICE || a.kind == VALUE_ARRIVAL) {
        expect_failed(ev, eval_subject(ev, symbols[node->op], node->child), a,
                      "anything but a curve");
        return ERROR_VALUE;
    }
    return value_boolean(operator_equal(ev, node, a, b) == (node->op == OP_EQUAL));
}

static bool are_comparable(Evaluator *ev, const Syntax *node, Value a, Value b) {
    return (a.kind == b.kind && dimension_equal(a.dimension, b.dimension)) || value_is_none(a) ||
           value_is_none(b) || is_word_test(ev, node, a, b);
}

static Value test_has_member(Evaluator *ev, const Syntax *node, Value name, Value set) {
    if (!expect_kind(ev, eval_subject(ev, "in", node->child), name, VALUE_STRING)) {
        return ERROR_VALUE;
    }
    if (set.kind == VALUE_ROW) {
        return value_boolean(row_column(ev, set, value_text(name)) != NULL);
    }
    eval_charge(ev, set.count / 2);
    return value_boolean(value_field(set, value_text(name)) != NULL);
}

/* An item of another sort than all the others, as in `250 in [250us]`, is a slip. */
static Value test_member(Evaluator *ev, const Syntax *node, Value item, Value among) {
    if (among.kind == VALUE_SET || among.kind == VALUE_ROW) {
        return test_has_member(ev, node, item, among);
    }
    Sequence sequence = {0};
    if (!expect_sequence(ev, eval_subject(ev, "in", node->child->next), among, &sequence)) {
        return ERROR_VALUE;
    }
    bool found = false;
    bool comparable =
        sequence.count == 0 || are_comparable(ev, node, item, sequence_at(sequence, 0));
    if (among.kind == VALUE_RANGE) {
        found = value_is_integer(item) && item.number.num >= sequence.first &&
                item.number.num < sequence.first + sequence.count;
    }
    for (int64_t i = 0; sequence.items && i < sequence.count && !found && !ev->stopped; i++) {
        found = operator_equal(ev, node, item, sequence.items[i]);
        comparable |= are_comparable(ev, node, item, sequence.items[i]);
    }
    return comparable || (!ev->stopped && expect_alike(ev, node, item, sequence_at(sequence, 0)))
               ? value_boolean(found)
               : ERROR_VALUE;
}

static Value make_range(Evaluator *ev, Value start, Value end) {
    Value *ends = EVAL_ARRAY(ev, Value, 2);
    ends[0] = start;
    ends[1] = end;
    return value_of_items(VALUE_RANGE, ends, 2);
}

static Value on_numbers(Evaluator *ev, const Syntax *node, Value a, Value b) {
    const char *symbol = symbols[node->op];
    bool numbers = expect_kind(ev, eval_subject(ev, symbol, node->child), a, VALUE_NUMBER);
    numbers &= expect_kind(ev, eval_subject(ev, symbol, node->child->next), b, VALUE_NUMBER);
    if (!numbers || (node->op < OP_MULTIPLY && !dimension_equal(a.dimension, b.dimension) &&
                     !expect_alike(ev, node, a, b))) {
        return ERROR_VALUE;
    }
    switch (node->op) {
    case OP_LESS:
        return value_boolean(operator_compare(ev, node, a, b) < 0);
    case OP_GREATER:
        return value_boolean(operator_compare(ev, node, a, b) > 0);
    case OP_AT_MOST:
        return value_boolean(operator_compare(ev, node, a, b) <= 0);
    case OP_AT_LEAST:
        return value_boolean(operator_compare(ev, node, a, b) >= 0);
    case OP_RANGE:
        return make_range(ev, a, b);
    case OP_MODULO:
        return operator_calculate(ev, node, '-', a, operator_floor(ev, node, a, b));
    case OP_POWER:
        return raise_to(ev, node, a, b);
    default:
        return operator_calculate(ev, node, symbol[0], a, b);
    }
}

Value operator_apply(Evaluator *ev, const Syntax *node, Value a, Value b) {
    if (a.kind == VALUE_ERROR || b.kind == VALUE_ERROR) {
        return ERROR_VALUE;
    }
    if (a.kind == VALUE_LINEAR || b.kind == VALUE_LINEAR) {
        return linear_apply(ev, node, symbols[node->op], a, b);
    }
    if (a.kind == VALUE_CLAIM || b.kind == VALUE_CLAIM) {
        return on_numbers(ev, node, a, b); /* which refuses it */
    }
    if (node->op == OP_EQUAL || node->op == OP_UNEQUAL) {
        return test_equal(ev, node, a, b);
    }
    if (node->op == OP_IN) {
        return test_member(ev, node, a, b);
    }
    if (node->op == OP_ADD && (a.kind == VALUE_LIST || a.kind == VALUE_ARRIVAL)) {
        return expect_alike(ev, node, a, b) ? join(ev, node, a, b) : ERROR_VALUE;
    }
    return on_numbers(ev, node, a, b);
}

Value operator_negate(Evaluator *ev, const Syntax *node, Value value) {
    if (value.kind == VALUE_LINEAR) {
        return linear_scale(ev, node, value, value_whole(-1));
    }
    if (!expect_kind(ev, eval_subject(ev, "-", node->child), value, VALUE_NUMBER)) {
        return ERROR_VALUE;
    }
    return operator_calculate(ev, node, '*', value, value_whole(-1));
}
