/* text.c: functions that join their arguments into text. */
#include "lang/builtin/builtin.h"
#include "lang/eval/cell.h"
#include "lang/name.h"

/* The arguments from `first` on, written one after the other. */
static Value concatenate(Evaluator *ev, const Call *call, size_t first) {
    enum { STEPS_PER_PART = 50 };
    char joined[MAX_TEXT_BYTES];
    size_t length = 0;
    for (size_t i = first; i < call->count && eval_spend(ev, call->node, STEPS_PER_PART); i++) {
        Value part = call->arguments[i];
        Arena words = {0};
        Text text = value_has_text(part) ? value_text(part) : (Text){"", 0};
        if (!value_has_text(part) && part.kind != VALUE_EMPTY) {
            text = text_of(value_show(part, &words));
        }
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

Value builtin_text(Evaluator *ev, const Call *call) {
    return concatenate(ev, call, 0);
}

Value builtin_name(Evaluator *ev, const Call *call) {
    Value first = call->arguments[0];
    if (call->count == 1 && first.kind == VALUE_CELL && first.count <= MAX_TEXT_BYTES) {
        return cell_name(ev, value_text(first));
    }
    Value string = concatenate(ev, call, 0);
    if (call->count == 1 && first.kind == VALUE_EMPTY) {
        expect_failed(ev, call_subject(ev, call, 0), first, "some text");
        return ERROR_VALUE;
    }
    if (string.kind == VALUE_ERROR) {
        return string;
    }
    if (string.count > 0 && eval_reads_cells(ev, eval_span(ev, call->node))) {
        return cell_name(ev, value_text(string));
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

Value builtin_require(Evaluator *ev, const Call *call) {
    Subject subject = call_subject(ev, call, 0);
    Value condition = cell_as(ev, call->arguments[0], VALUE_BOOLEAN);
    if (!expect_kind(ev, subject, condition, VALUE_BOOLEAN)) {
        return ERROR_VALUE;
    }
    if (condition.truth) {
        return condition;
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
