/* argument.c: checks of a built-in function's arguments. */
#include "lang/builtin/builtin.h"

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
