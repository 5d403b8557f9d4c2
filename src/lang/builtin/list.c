/* list.c: functions of lists. */
#include "lang/builtin/builtin.h"

Value builtin_len(Evaluator *ev, const Call *call) {
    Sequence sequence = {0};
    return call_sequence(ev, call, 0, &sequence) ? value_whole(sequence.count) : ERROR_VALUE;
}

Value builtin_reverse(Evaluator *ev, const Call *call) {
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
    return rat_compare(((const Value *)a)->number, ((const Value *)b)->number);
}

Value builtin_sort(Evaluator *ev, const Call *call) {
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
