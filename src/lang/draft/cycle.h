/* cycle.h: reads a `cycle` of any exact length, or the `frequency` that stands for one. */
#pragma once

#include "lang/expression/expression.h"
#include "net/cycle.h"

/* These report a value that is none, and then return false. */
bool cycle_read(Evaluator *ev, const Field *field, Cycle *cycle);
bool cycle_read_frequency(Evaluator *ev, const Field *field, Cycle *cycle);
