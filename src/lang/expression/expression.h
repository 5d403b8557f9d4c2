/* expression.h: evaluates expressions. Results live in the current pool, or longer. */
#pragma once

#include "lang/eval/expect.h"
#include "lang/eval/scope.h"

Value eval_expression(Evaluator *ev, const Syntax *node);

/* Where a name may stand. There a word that means a set is just a name, so that a flow may be
 * called after its class. A cell gives a name, or a list if it has separators. */
Value eval_as_name(Evaluator *ev, const Syntax *node);

/* The same, but a cell stays as it is. */
Value eval_as_names(Evaluator *ev, const Syntax *node);

/* Works the value out on its first use. `use` is the word that asks for it. */
Value eval_binding(Evaluator *ev, Binding *binding, const Syntax *use);

/* Evaluates the test of an `if`. Returns false on an error. */
bool eval_condition(Evaluator *ev, const Syntax *node, bool *truth);

/* Returns false to end the loop. */
typedef bool LoopBody(Evaluator *ev, const Syntax *body, void *context);

/* Runs `run` for each item of a FOR node, with its variable bound. Returns whether it got through.
 */
bool eval_loop(Evaluator *ev, const Syntax *loop, LoopBody *run, const Syntax *body, void *context);
