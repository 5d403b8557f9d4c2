/* utility.c: utilities, which a Problem holds as whole numbers on one scale. */
#include "lang/draft/draft.h"

#define MOST_UTILITY INT64_C(1000000000000)

void utility_read(Evaluator *ev, const Field *field, Flow *flow) {
    if (!field ||
        !expect_quantity(ev, (Subject){"utility", field->span}, field->value, DIMENSION_NONE)) {
        return;
    }
    Rat number = field->value.number;
    if (rat_sign(number) < 0 || rat_compare(number, rat(MOST_UTILITY)) > 0) {
        eval_error(ev, E_OUT_OF_RANGE, field->span, "%s is out of range for `utility`",
                   eval_show(ev, field->value));
        diag_help(ev->diag, "it takes 0 to 10^12");
        return;
    }
    if (rat_is_big(number) || MAX_UTILITY_SCALE % number.den != 0) {
        eval_error(ev, E_OUT_OF_RANGE, field->span,
                   "`utility` takes at most 6 decimal places, but this is %s",
                   eval_show(ev, field->value));
        diag_help(ev->diag, "round it, as in `round(x, 0.001)`");
        return;
    }
    Draft *draft = ev->draft;
    while (draft->problem->utility_scale % number.den != 0) {
        draft->problem->utility_scale *= 10;
    }
    flow->utility = number.num * (MAX_UTILITY_SCALE / number.den);
    if (flow->utility > draft->largest_utility) {
        draft->largest_utility = flow->utility;
        draft->utility_span = eval_traced(ev, field->span);
    }
}

void utility_finish(Evaluator *ev) {
    const Problem *problem = ev->draft->problem;
    int64_t unit = MAX_UTILITY_SCALE / problem->utility_scale;
    int64_t sum = 0;
    for (Flow *flow = problem->flows; flow < problem->flows + problem->flow_count; flow++) {
        flow->utility /= unit;
        sum = capped_add(sum, flow->utility);
    }
    if (sum > MAX_UTILITY_SUM) {
        eval_error(ev, E_OUT_OF_RANGE, ev->draft->utility_span,
                   "the utilities have too many digits to be added up exactly");
        diag_help(ev->diag, "scale them all down, or give them fewer decimal places");
    }
}
