/* calculate.c: + - * / on two numbers, with their dimensions and their cost. */
#include "lang/eval/operator.h"

Value operator_charge(Evaluator *ev, const Syntax *node, Value number) {
    return eval_spend(ev, node, number_cost(number.number)) ? number : ERROR_VALUE;
}

Value operator_too_large(Evaluator *ev, const Syntax *node) {
    eval_error(ev, E_NUMBER_TOO_LARGE, eval_span(ev, node),
               "this number takes more than %d bits to hold exactly", MAX_NUMBER_BITS);
    diag_help(ev->diag, "check the exponent, or cut a long fraction short with `round`");
    return ERROR_VALUE;
}

Value operator_calculate(Evaluator *ev, const Syntax *node, char op, Value a, Value b) {
    if (a.kind == VALUE_ERROR || b.kind == VALUE_ERROR) {
        return ERROR_VALUE;
    }
    if (op == '/' && b.number.den == 1 && b.number.num == 0) {
        eval_error(ev, E_DIVISION_BY_ZERO, eval_span(ev, node), "division by zero");
        diag_help(ev->diag, "treat that case apart, as in `0 if n == 0 else x / n`");
        return ERROR_VALUE;
    }
    int sign = op == '*' ? 1 : op == '/' ? -1 : 0;
    int time = a.dimension.time + sign * b.dimension.time;
    int size = a.dimension.size + sign * b.dimension.size;
    if (abs(time) > MAX_DIMENSION || abs(size) > MAX_DIMENSION) {
        eval_error(ev, E_DIMENSION, eval_span(ev, node), "this raises a unit to a power beyond %d",
                   MAX_DIMENSION);
        diag_help(ev->diag, "multiply by plain numbers, and by the unit only once");
        return ERROR_VALUE;
    }
    eval_charge(ev, 1 + number_cost(a.number) + number_cost(b.number));
    Value result = {.kind = VALUE_NUMBER, .dimension = {(int8_t)time, (int8_t)size}};
    if (!number_apply(&ev->here.pool->arena, op, a.number, b.number, &result.number)) {
        return operator_too_large(ev, node);
    }
    return operator_charge(ev, node, result);
}
