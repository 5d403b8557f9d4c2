/* cell.h: the value of a table's cell.
 *
 * A cell is empty, a number with the unit in it or in its heading, a truth, or else text. Text has
 * no sort until its place asks for one. */
#pragma once

#include "lang/eval/evaluator.h"

/* One of the unit that a cell or heading names, also spelled out or in capitals; else false. */
bool cell_unit(Text unit, Value *one);

/* The same for a frequency. It is no unit of a cell's value, so that `1s / row.rate` is a time. */
bool cell_frequency_unit(Text unit, Value *one);

/* The value of `span` as a frequency, if it is a cell with such a unit in it or in its heading. Any
 * other value stays as it is. */
Value cell_as_frequency(Evaluator *ev, Value value, Span span);

Value cell_value(Evaluator *ev, DataColumn *column, Text text);

/* The text of a cell as a name, string, truth or list, if it can be read so; an empty cell as a
 * list. Any other value stays as it is. */
Value cell_convert(Evaluator *ev, Value value, ValueKind kind);

static inline Value cell_as(Evaluator *ev, Value value, ValueKind kind) {
    return value.kind == VALUE_CELL || value.kind == VALUE_EMPTY ? cell_convert(ev, value, kind)
                                                                 : value;
}

/* Whether it is a cell whose text has a comma or the like between items. */
bool cell_has_several(Value value);

/* Whether it is a cell with a number whose mark may be for thousands or decimals. */
bool cell_is_ambiguous(Value value);

/* As name_from, for text of at most MAX_TEXT_BYTES. */
Value cell_name(Evaluator *ev, Text text);
