#include "lang/eval/index.h"

#include "lang/eval/expect.h"

#include <inttypes.h>

#define MOST_NAME_INDEX INT64_C(999999999999999999)

static Value index_name(Evaluator *ev, Subject subject, Value name, Value index) {
    int64_t whole = 0;
    if (!expect_measure(ev, subject, index, (Measure){DIMENSION_NONE, 0, MOST_NAME_INDEX},
                        &whole)) {
        return ERROR_VALUE;
    }
    char room[DECIMAL_BYTES];
    Text digits = text_of_count(whole, room);
    size_t length = name.count + digits.length + 2;
    if (!eval_allow(ev, subject.span, (int64_t)length, MAX_TEXT_BYTES, "bytes in a name")) {
        return ERROR_VALUE;
    }
    char *bytes = EVAL_ARRAY(ev, char, length);
    memcpy(bytes, name.bytes, name.count);
    bytes[name.count] = '[';
    memcpy(bytes + name.count + 1, digits.bytes, digits.length);
    bytes[length - 1] = ']';
    return value_of_text(VALUE_NAME, (Text){bytes, length});
}

static Value index_once(Evaluator *ev, const Syntax *node, Value base, Value index) {
    Subject subject = eval_subject(ev, "[...]", node->child->next);
    if (base.kind == VALUE_NAME) {
        return index_name(ev, subject, base, index);
    }
    Sequence sequence = {0};
    int64_t at = 0;
    if (base.kind != VALUE_LIST && base.kind != VALUE_RANGE) {
        expect_failed(ev, eval_subject(ev, "[...]", node->child), base, "a name or a list");
        return ERROR_VALUE;
    }
    if (!expect_sequence(ev, eval_subject(ev, "[...]", node->child), base, &sequence) ||
        !expect_measure(ev, subject, index, (Measure){DIMENSION_NONE, -INT64_MAX, INT64_MAX},
                        &at)) {
        return ERROR_VALUE;
    }
    if (at < 0 || at >= sequence.count) {
        eval_error(ev, E_NO_SUCH_ITEM, subject.span,
                   "there is no item %" PRId64 " in a list of %" PRId64, at, sequence.count);
        diag_help(ev->diag, "items count from 0; `i %% len(list)` wraps around");
        return ERROR_VALUE;
    }
    return sequence_at(sequence, at);
}

static bool is_several(Value value) {
    return value.kind == VALUE_LIST || value.kind == VALUE_RANGE;
}

/* Every one of `bases` with every one of `indices`. */
static Value index_all(Evaluator *ev, const Syntax *node, Sequence bases, Sequence indices) {
    int64_t count = capped_mul(bases.count, indices.count);
    Value *items = eval_new_items(ev, node, count);
    for (int64_t i = 0; items && i < count; i++) {
        items[i] = index_once(ev, node, sequence_at(bases, i / indices.count),
                              sequence_at(indices, i % indices.count));
        if (items[i].kind == VALUE_ERROR || !eval_spend(ev, node, 2)) {
            return ERROR_VALUE;
        }
    }
    return items ? value_of_items(VALUE_LIST, items, (size_t)count) : ERROR_VALUE;
}

Value index_apply(Evaluator *ev, const Syntax *node, Value base, Value at, bool *is_family) {
    if (!*is_family && !is_several(at)) {
        return index_once(ev, node, base, at);
    }
    Subject subject = eval_subject(ev, "[...]", node->child->next);
    Sequence bases = {.items = &base, .count = 1};
    Sequence indices = {.items = &at, .count = 1};
    if ((*is_family && !expect_sequence(ev, subject, base, &bases)) ||
        (is_several(at) && !expect_sequence(ev, subject, at, &indices))) {
        return ERROR_VALUE;
    }
    *is_family |= base.kind == VALUE_NAME;
    return index_all(ev, node, bases, indices);
}
