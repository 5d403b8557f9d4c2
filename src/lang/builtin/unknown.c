/* unknown.c: `phase`, `latency` and `uses`, which stand for what the plan will decide. Their names
 * are looked up once all declarations are known. */
#include "lang/builtin/builtin.h"
#include "lang/eval/cell.h"
#include "lang/value/linear.h"

static Value unknown_of(Evaluator *ev, const Call *call, SummandKind kind, Dimension dimension) {
    Reference *names = EVAL_ARRAY(ev, Reference, call->count);
    const Syntax *argument = call->node->child->next;
    for (size_t i = 0; i < call->count; i++, argument = argument->next) {
        Value name = cell_as(ev, call->arguments[i], VALUE_NAME);
        if (name.kind == VALUE_SET && argument->kind == SYNTAX_WORD) { /* a set of the same name */
            name = value_of_text(VALUE_NAME, syntax_text(argument));
        }
        Subject subject = call_subject(ev, call, i);
        if (!expect_kind(ev, subject, name, VALUE_NAME)) {
            return ERROR_VALUE;
        }
        names[i] = (Reference){value_text(name), eval_traced(ev, subject.span)};
    }
    Summand *summand = EVAL_ARRAY(ev, Summand, 1);
    *summand = (Summand){kind, rat(1), names, (uint32_t)call->count};
    return (Value){.kind = VALUE_LINEAR, .dimension = dimension, .count = 1, .summands = summand};
}

Value builtin_phase(Evaluator *ev, const Call *call) {
    return unknown_of(ev, call, SUMMAND_PHASE, DIMENSION_TIME);
}

Value builtin_latency(Evaluator *ev, const Call *call) {
    return unknown_of(ev, call, SUMMAND_LATENCY, DIMENSION_TIME);
}

Value builtin_uses(Evaluator *ev, const Call *call) {
    return unknown_of(ev, call, SUMMAND_USES, DIMENSION_NONE);
}
