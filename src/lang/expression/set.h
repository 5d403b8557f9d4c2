/* set.h: sets of attributes. A set's own attributes win over those that it takes with `use`,
 * unless they are empty cells. */
#pragma once

#include "lang/eval/evaluator.h"

/* Pushes the fields of a SET onto ev->fields, for the caller to drop. A field whose value is an
 * error is pushed too. Returns false if fields may be missing. */
bool set_push_fields(Evaluator *ev, const Syntax *set, Evaluate *evaluate);

Value set_make(Evaluator *ev, const Syntax *set, Evaluate *evaluate);

/* `set` is the value before the dot of a MEMBER. */
Value set_member(Evaluator *ev, const Syntax *member, Value set);
