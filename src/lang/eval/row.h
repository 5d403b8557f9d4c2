/* row.h: the members of a table's row. */
#pragma once

#include "lang/eval/evaluator.h"

/* NULL if the table has none of that name. */
DataColumn *row_column(Evaluator *ev, Value row, Text name);

/* For a MEMBER node. */
Value row_member(Evaluator *ev, const Syntax *member, Value row);
