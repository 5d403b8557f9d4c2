#include "lang/value/value.h"

#include "base/text.h"

enum { SHOWN_ITEMS = 4 };

const Field *value_field(Value set, Text name) {
    for (uint32_t i = 0; i < set.count; i++) {
        if (text_equal(set.fields[i].name, name)) {
            return &set.fields[i];
        }
    }
    return NULL;
}

const char *kind_describe(ValueKind kind) {
    static const char *const kinds[] = {
        [VALUE_ERROR] = "an error",
        [VALUE_NUMBER] = "a number",
        [VALUE_BOOLEAN] = "`true` or `false`",
        [VALUE_STRING] = "a string",
        [VALUE_NAME] = "a name",
        [VALUE_LIST] = "a list",
        [VALUE_RANGE] = "a range",
        [VALUE_PORT] = "a link such as `a -> b`",
        [VALUE_SET] = "a set of attributes",
        [VALUE_SERVICE] = "a service curve",
        [VALUE_ARRIVAL] = "an arrival curve",
        [VALUE_ROW] = "a row of a table",
        [VALUE_CELL] = "the text of a cell",
        [VALUE_EMPTY] = "an empty cell",
        [VALUE_LINEAR] = "something that the plan decides",
        [VALUE_CLAIM] = "a condition that the plan decides",
    };
    return kinds[kind];
}

static const char *show_powers(Dimension dimension, Arena *arena) {
    const char *size = dimension.size ? arena_printf(arena, "bit^%d", dimension.size) : "";
    const char *time = dimension.time ? arena_printf(arena, "ns^%d", dimension.time) : "";
    return arena_printf(arena, "%s%s%s", size, *size && *time ? " " : "", time);
}

const char *dimension_describe(Dimension dimension, Arena *arena) {
    return dimension_equal(dimension, DIMENSION_NONE)        ? "a plain number"
           : dimension_equal(dimension, DIMENSION_TIME)      ? "a time"
           : dimension_equal(dimension, DIMENSION_SIZE)      ? "a size"
           : dimension_equal(dimension, DIMENSION_FREQUENCY) ? "a frequency"
           : dimension_equal(dimension, DIMENSION_RATE)
               ? "a rate"
               : arena_printf(arena, "a quantity in %s", show_powers(dimension, arena));
}

const char *value_describe(Value value, Arena *arena) {
    return value.kind == VALUE_NUMBER ? dimension_describe(value.dimension, arena)
                                      : kind_describe(value.kind);
}

static const char *show_in_unit(Rat number, Shown (*show)(int64_t), const char *unit,
                                Arena *arena) {
    return number.den == 1 ? arena_printf(arena, "%s", show(number.num).text)
                           : arena_printf(arena, "%s%s", number_show(arena, number), unit);
}

static const char *show_quantity(Value value, Arena *arena) {
    Rat number = value.number;
    if (dimension_equal(value.dimension, DIMENSION_NONE)) {
        return number_show(arena, number);
    }
    if (dimension_equal(value.dimension, DIMENSION_TIME)) {
        return show_in_unit(number, show_time, "ns", arena);
    }
    if (dimension_equal(value.dimension, DIMENSION_SIZE)) {
        return show_in_unit(number, show_size, "bit", arena);
    }
    if (dimension_equal(value.dimension, DIMENSION_RATE) &&
        number_apply(arena, '*', number, rat(NANOS_PER_SECOND), &number)) {
        return show_in_unit(number, show_rate, "bps", arena);
    }
    if (dimension_equal(value.dimension, DIMENSION_FREQUENCY) &&
        number_apply(arena, '*', number, rat(NANOS_PER_SECOND), &number)) {
        return arena_printf(arena, "%sHz", number_show(arena, number));
    }
    return arena_printf(arena, "%s %s", number_show(arena, value.number),
                        show_powers(value.dimension, arena));
}

/* As value_show, but does not look into a list. */
static const char *show_item(Value value, Arena *arena) {
    switch (value.kind) {
    case VALUE_NUMBER:
        return show_quantity(value, arena);
    case VALUE_BOOLEAN:
        return value.truth ? "true" : "false";
    case VALUE_STRING:
        return arena_printf(arena, "\"%.*s\"", TEXT_ARGS(value_text(value)));
    case VALUE_NAME:
    case VALUE_CELL:
        return arena_text(arena, value.bytes, value.count);
    case VALUE_RANGE:
        return arena_printf(arena, "%s..%s", show_quantity(value.items[0], arena),
                            show_quantity(value.items[1], arena));
    case VALUE_LIST:
        return "[...]";
    case VALUE_SET:
        return "{ ... }";
    default:
        return kind_describe(value.kind);
    }
}

const char *value_show(Value value, Arena *arena) {
    if (value.kind != VALUE_LIST) {
        return show_item(value, arena);
    }
    const char *items = "";
    for (uint32_t i = 0; i < value.count && i <= SHOWN_ITEMS; i++) {
        items = arena_printf(arena, "%s%s%s", items, i ? ", " : "",
                             i < SHOWN_ITEMS ? show_item(value.items[i], arena) : "...");
    }
    return arena_printf(arena, "[%s]", items);
}
