#include "lang/eval/number.h"

#include "lang/eval/operator.h"
#include "lang/eval/scope.h"
#include "lang/value/literal.h"

static Value report_unit(Evaluator *ev, const Syntax *node) {
    Text unit = literal_unit(syntax_text(node));
    Span span = span_in(ev->here.source, node->place.end - unit.length, unit.length);
    const char *cure = unit_ambiguity(unit);
    if (cure) {
        eval_error(ev, E_AMBIGUOUS_UNIT, span, "the unit `%.*s` is ambiguous", TEXT_ARGS(unit));
        diag_help(ev->diag, "%s", cure);
        return ERROR_VALUE;
    }
    eval_error(ev, E_UNKNOWN_UNIT, span, "unknown unit `%.*s`", TEXT_ARGS(unit));
    if (eval_find(ev, unit, false)) {
        diag_help(ev->diag, "to multiply, write `*` before `%.*s`", TEXT_ARGS(unit));
    } else {
        eval_suggest(
            ev, unit_like(eval_string(ev, unit)),
            "units are ns, us, ms, s; bit, B, kB; bps, kbps, Mbps, Gbps; Hz, kHz. A name cannot "
            "start with a digit");
    }
    return ERROR_VALUE;
}

Value eval_number(Evaluator *ev, const Syntax *node) {
    Value value = ERROR_VALUE;
    switch (literal_read(syntax_text(node), &ev->here.pool->arena, &value)) {
    case LITERAL_READ:
        ev->has_read_hertz |= dimension_equal(value.dimension, DIMENSION_FREQUENCY);
        return operator_charge(ev, node, value);
    case LITERAL_TOO_LARGE:
        return operator_too_large(ev, node);
    default:
        return report_unit(ev, node);
    }
}
