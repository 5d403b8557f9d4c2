/* operator.h: exact arithmetic with checked dimensions, and comparison. */
#pragma once

#include "lang/eval/evaluator.h"

/* For a BINARY node other than `and` and `or`, and for a NEGATE node. */
Value operator_apply(Evaluator *ev, const Syntax *node, Value a, Value b);
Value operator_negate(Evaluator *ev, const Syntax *node, Value value);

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
