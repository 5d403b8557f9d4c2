/* define.h: values from the command line. */
#pragma once

#include "lang/eval/scope.h"

/* Ties a "name=value" from -D to its param in one of the current scopes, or reports. */
void define_attach(Evaluator *ev, const char *assignment);

/* The value that -D gives the param, which must be of the same sort as `fallback`. */
Value define_value(Evaluator *ev, const Binding *param, Value fallback, Evaluate *evaluate);

/* Parses and evaluates one expression. `whole` receives its span. */
Value define_evaluate(Evaluator *ev, const char *origin, Text text, Evaluate *evaluate,
                      Span *whole);
