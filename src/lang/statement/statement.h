/* statement.h: runs statements, which add their declarations to the draft. */
#pragma once

#include "lang/eval/evaluator.h"

/* A statement outside all blocks. Its file's definitions are in scope already. */
void eval_top_statement(Evaluator *ev, const Syntax *statement);
