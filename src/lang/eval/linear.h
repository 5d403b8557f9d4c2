/* linear.h: the operators on values that depend on the plan. */
#pragma once

#include "lang/eval/expect.h"
#include "lang/value/linear.h"

/* For a BINARY node other than `and` and `or`, of which a side is a VALUE_LINEAR. */
Value linear_apply(Evaluator *ev, const Syntax *node, const char *symbol, Value a, Value b);

/* `factor` is a number. */
Value linear_scale(Evaluator *ev, const Syntax *node, Value sum, Value factor);

/* Adds up numbers and linear values, which must have one dimension. */
Value linear_total(Evaluator *ev, const Syntax *node, Subject subject, const Value *items,
                   size_t count);

/* A bare `uses(...)` as the claim that it is 1. Any other value stays as it is. */
Value linear_as_claim(Evaluator *ev, Value value);

/* For an `and` or `or` node. `a` is a claim, and `b` a claim or a truth. */
Value claim_join(Evaluator *ev, const Syntax *node, Value a, Value b);

Value claim_negate(Evaluator *ev, Value claim);
