/* number.h: a number as the spec writes it, with its unit. */
#pragma once

#include "lang/eval/evaluator.h"

Value eval_number(Evaluator *ev, const Syntax *node);
