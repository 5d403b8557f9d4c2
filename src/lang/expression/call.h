/* call.h: calls of functions and templates, built in or defined by the spec. */
#pragma once

#include "lang/eval/evaluator.h"

/* A CALL as an expression. */
Value call_function(Evaluator *ev, const Syntax *call, Evaluate *evaluate);

/* A CALL as a statement. `run_block` runs its body, and gives `true`. Returns false if the body
 * could not run. */
bool call_template(Evaluator *ev, const Syntax *call, Evaluate *evaluate, Evaluate *run_block);

/* Checks the parameters of a FUNCTION or TEMPLATE. */
bool call_check_definition(Evaluator *ev, const Syntax *definition);
