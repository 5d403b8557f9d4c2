/* index.h: `a[i]` picks an item of a list, or makes a longer name. A list or range of indices
 * gives a list, so that `xs[0..3]` is a slice and `sw[0..3]` three names. A further index
 * right behind those goes to each of them, so `io[0..2][0..3]` is six. */
#pragma once

#include "lang/eval/evaluator.h"

/* For an INDEX node. `is_family` tells whether the base, and afterwards the result, is a list of
 * names made by indexing one name. */
Value index_apply(Evaluator *ev, const Syntax *node, Value base, Value at, bool *is_family);
