/* operator.h: exact arithmetic with checked dimensions, comparison and logic. */
#pragma once

#include "lang/eval/evaluator.h"

Value eval_unary(Evaluator *ev, const Syntax *node);
Value eval_binary(Evaluator *ev, const Syntax *node);

/* `op` is one of + - * /, and both values are errors or numbers whose dimensions suit it. */
Value operator_calculate(Evaluator *ev, const Syntax *node, char op, Value a, Value b);

/* The greatest multiple of `step` that is not above `value`; for errors and numbers. */
Value operator_floor(Evaluator *ev, const Syntax *node, Value value, Value step);

/* -1, 0 or 1, for two numbers of one dimension. */
int operator_compare(Evaluator *ev, const Syntax *node, Value a, Value b);

/* Values of different sorts are simply unequal. */
bool operator_equal(Evaluator *ev, const Syntax *node, Value a, Value b);

/* Returns a fresh number, after paying the steps that its length costs. */
Value operator_charge(Evaluator *ev, const Syntax *node, Value number);
Value operator_too_large(Evaluator *ev, const Syntax *node);
