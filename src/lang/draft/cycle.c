#include "lang/draft/cycle.h"

#include "lang/eval/cell.h"
#include "net/problem.h"

/* Below this many nanoseconds, a fraction is more likely a wrong unit. */
enum { SHORTEST_FRACTION = 100 };

static bool is_within(Rat time, Nanos least, Nanos most) {
    return rat_compare(time, rat(least)) >= 0 && rat_compare(time, rat(most)) <= 0;
}

static bool take_fraction(Evaluator *ev, const Field *field, Rat time, Cycle *cycle) {
    if (rat_is_big(time)) {
        eval_error(ev, E_NOT_WHOLE, field->span, "a cycle of %s has too many digits to be kept",
                   eval_show(ev, value_number(time, DIMENSION_TIME)));
        diag_help(ev->diag, "write the exact rate, as in `frequency = 4800Hz`");
        return false;
    }
    *cycle = (Cycle){time.num, time.den};
    return true;
}

bool cycle_read(Evaluator *ev, const Field *field, Cycle *cycle) {
    Value value = field->value;
    if (value.kind == VALUE_NUMBER && dimension_equal(value.dimension, DIMENSION_TIME) &&
        !rat_is_whole(value.number) && is_within(value.number, SHORTEST_FRACTION, MAX_TIME)) {
        return take_fraction(ev, field, value.number, cycle);
    }
    *cycle = cycle_whole(0);
    if (expect_measure(ev, (Subject){"cycle", field->span}, value,
                       (Measure){DIMENSION_TIME, 1, MAX_TIME}, &cycle->span)) {
        return true;
    }
    if (value.kind == VALUE_NUMBER && dimension_equal(value.dimension, DIMENSION_FREQUENCY)) {
        diag_help(ev->diag, "for a rate of messages, write `frequency` in place of `cycle`");
    }
    return false;
}

static bool is_arithmetic(const Syntax *syntax) {
    while (syntax && syntax->kind == SYNTAX_GROUP) {
        syntax = syntax->child;
    }
    return syntax && syntax->kind == SYNTAX_BINARY;
}

bool cycle_read_frequency(Evaluator *ev, const Field *field, Cycle *cycle) {
    Subject subject = {"frequency", field->span};
    Value value = field->value;
    if (!is_arithmetic(field->syntax)) {
        value = cell_as_frequency(ev, value, field->span);
    }
    if (!expect_quantity(ev, subject, value, DIMENSION_FREQUENCY)) {
        return false;
    }
    Rat time;
    if (rat_sign(value.number) <= 0 ||
        !number_apply(eval_words(ev), '/', rat(1), value.number, &time) ||
        !is_within(time, SHORTEST_FRACTION, MAX_TIME)) {
        eval_error(ev, E_OUT_OF_RANGE, field->span, "%s is out of range for `frequency`",
                   eval_show(ev, value));
        diag_help(ev->diag, "it takes 0.001Hz to 10MHz");
        return false;
    }
    return take_fraction(ev, field, time, cycle);
}
