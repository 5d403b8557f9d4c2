/* expression.h: evaluates expressions. Results live in the current pool, or longer. */
#pragma once

#include "lang/eval/expect.h"

Value eval_expression(Evaluator *ev, const Syntax *node);

/* Where a name may stand. There a word that means a set is just a name, so that a flow may be
 * called after its class. */
Value eval_as_name(Evaluator *ev, const Syntax *node);

static inline Subject eval_subject(const Evaluator *ev, const char *name, const Syntax *node) {
    return (Subject){name, eval_span(ev, node)};
}

/* Evaluates the test of an `if`. Returns false on an error. */
bool eval_condition(Evaluator *ev, const Syntax *node, bool *truth);

/* Room for the items of a new list; NULL past a limit. */
Value *eval_new_items(Evaluator *ev, const Syntax *node, int64_t count);

/* Returns false to end the loop. */
typedef bool LoopBody(Evaluator *ev, const Syntax *body, void *context);

/* Runs `run` for each item of a FOR node, with its variable bound. Returns whether it got through.
 */
bool eval_loop(Evaluator *ev, const Syntax *loop, LoopBody *run, const Syntax *body, void *context);

/* --- set.c --- */

/* Pushes the fields of a SET onto ev->fields, for the caller to drop. A field whose value is an
 * error is pushed too. Returns false if fields may be missing. */
bool eval_push_fields(Evaluator *ev, const Syntax *set);

Value eval_set(Evaluator *ev, const Syntax *set);
Value eval_member(Evaluator *ev, const Syntax *member);

/* --- index.c --- */

Value eval_index(Evaluator *ev, const Syntax *index);
