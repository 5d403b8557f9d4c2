/* import.h: a spec and the files that it imports, each read once.
 * The user's files share one scope. The standard library has another around it, so that a spec may
 * define any name without changing what the library does. */
#pragma once

#include "lang/eval/evaluator.h"

/* Parses `main` and its imports, applies -D, and runs all their statements. */
void eval_files(Evaluator *ev, Source *main);
