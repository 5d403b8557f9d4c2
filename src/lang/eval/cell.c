#include "lang/eval/cell.h"

#include "lang/name.h"
#include "lang/value/literal.h"

#include <strings.h>

/* Between items. A comma counts only in a cell that has none of the others. */
static const char strong_separators[] = ";|>\n";

static bool is_word(Text text, const char *word) {
    return strlen(word) == text.length && strncasecmp(text.bytes, word, text.length) == 0;
}

static bool has_any(Text text, const char *characters) {
    for (; *characters; characters++) {
        if (memchr(text.bytes, *characters, text.length)) {
            return true;
        }
    }
    return false;
}

bool cell_unit(Text unit, Value *one) {
    /* Only spellings whose case says nothing. */
    static const char *const spellings[][2] = {
        {"ns", "ns"},          {"us", "us"},           {"\u039cS", "us"},      {"\u00b5s", "us"},
        {"\u03bcs", "us"},     {"\u00b5sec", "us"},    {"ms", "ms"},           {"s", "s"},
        {"nanoseconds", "ns"}, {"microseconds", "us"}, {"milliseconds", "ms"}, {"seconds", "s"},
        {"byte", "B"},         {"bytes", "B"},         {"octets", "B"},        {"bit", "bit"},
        {"bits", "bit"},       {"kbit/s", "kbps"},     {"Mbit/s", "Mbps"},     {"Gbit/s", "Gbps"},
    };
    Value known;
    if (unit_read(unit, &known) && !dimension_equal(known.dimension, DIMENSION_FREQUENCY)) {
        *one = known;
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (is_word(unit, spellings[i][0])) {
            return unit_read(text_of(spellings[i][1]), one);
        }
    }
    return false;
}

bool cell_frequency_unit(Text unit, Value *one) {
    const char *name = is_word(unit, "hz")    ? "Hz"
                       : is_word(unit, "khz") ? "kHz"
                       : text_is(unit, "MHz") ? "MHz"
                                              : NULL;
    return name && unit_read(text_of(name), one);
}

/* Other columns may hold versions or addresses, so they count only where they bear out what the
 * delimiter suggests. */
static DecimalMark mark_of_others(DataTable *table) {
    char delimiter = table->sheet.delimiter;
    if (delimiter != ',' && delimiter != ';') {
        return MARK_UNKNOWN;
    }
    if (!table->has_mark) {
        table->mark = sheet_mark(&table->sheet);
        table->has_mark = true;
    }
    if (table->mark == (delimiter == ',' ? MARK_POINT : MARK_COMMA)) {
        return table->mark;
    }
    return delimiter == ',' ? MARK_LIKELY_POINT : MARK_UNKNOWN;
}

static bool has_bare_digits(const DataColumn *column) {
    const Sheet *sheet = &column->table->sheet;
    for (size_t row = 0; row < sheet->rows.count; row++) {
        Cell cell = sheet_cell(sheet, row, column->index);
        Text text = {sheet->source->text + cell.start, cell.length};
        if (text.length > 0 && text_leading_count(text, &(int64_t){0}) == text.length) {
            return true;
        }
    }
    return false;
}

static void find_mark(DataColumn *column) {
    column->has_mark = true;
    column->mark = sheet_column_mark(&column->table->sheet, column->index);
    if (column->mark == MARK_UNKNOWN) {
        column->mark = mark_of_others(column->table);
        column->doubts_zeros = has_bare_digits(column);
    }
}

static NumeralStatus read_numeral(DataColumn *column, const char *text, Numeral *numeral) {
    NumeralStatus status = numeral_read(text, MARK_UNKNOWN, numeral);
    if (status != NUMERAL_AMBIGUOUS) {
        return status;
    }
    if (!column->has_mark) {
        find_mark(column);
    }
    status = numeral_read(text, column->mark, numeral);
    bool is_padded = numeral->exponent < 0 && numeral->digits % 10 == 0;
    return is_padded && column->doubts_zeros ? NUMERAL_AMBIGUOUS : status;
}

/* Nearly every number is a few digits alone. */
static bool read_plain(Text text, Rat *number) {
    int64_t whole = 0;
    bool is_plain = text_leading_count(text, &whole) == text.length;
    *number = rat(whole);
    return is_plain;
}

static bool read_spelled(DataColumn *column, Text text, Arena *arena, Rat *number, Value *unit) {
    char digits[MOST_NUMERAL_BYTES + 1];
    Text rest = numeral_split(text, digits);
    Numeral numeral;
    if (!*digits || (rest.length && !cell_unit(rest, unit)) ||
        read_numeral(column, digits, &numeral) != NUMERAL_READ) {
        return false;
    }
    char *first = digits + MOST_NUMERAL_BYTES;
    for (*first = '\0'; numeral.digits > 0 || !*first; numeral.digits /= 10) {
        *--first = (char)('0' + numeral.digits % 10);
    }
    return number_from_digits(arena, first, numeral.exponent, number) &&
           (!numeral.negative || number_apply(arena, '*', *number, rat(-1), number));
}

static bool read_number(Evaluator *ev, DataColumn *column, Text text, Value *value) {
    Arena *arena = &ev->here.pool->arena;
    Value unit = column->unit;
    Rat number;
    if (!(read_plain(text, &number) || read_spelled(column, text, arena, &number, &unit)) ||
        !number_apply(arena, '*', number, unit.number, &number)) {
        return false;
    }
    eval_charge(ev, number_cost(number));
    *value = value_number(number, unit.dimension);
    return true;
}

Value cell_value(Evaluator *ev, DataColumn *column, Text text) {
    eval_charge(ev, 1 + (int64_t)text.length / 4);
    if (text.length == 0 || text_is(text, "-") || text_is(text, "\u2013") ||
        text_is(text, "\u2014")) {
        return (Value){.kind = VALUE_EMPTY};
    }
    Value value = value_of_text(VALUE_CELL, text);
    value.column = column;
    if (text.bytes[0] <= '9' && read_number(ev, column, text, &value)) {
        return value;
    }
    if (is_word(text, "true") || is_word(text, "false")) {
        return value_boolean(is_word(text, "true"));
    }
    return value;
}

Value cell_as_frequency(Evaluator *ev, Value value, Span span) {
    Value plain = value;
    Text unit = text_of("");
    if (value.kind == VALUE_CELL) {
        char digits[MOST_NUMERAL_BYTES + 1];
        Text text = value_text(value);
        unit = numeral_split(text, digits);
        Text number = text_trim((Text){text.bytes, (size_t)(unit.bytes - text.bytes)});
        if (!*digits || !unit.length || !read_number(ev, value.column, number, &plain)) {
            return value;
        }
    } else if (value.kind == VALUE_NUMBER) {
        const DataColumn *column = eval_cell_at(ev, span).column;
        unit = column && column->heading->unit.length ? column->heading->unit : unit;
    }
    Value one;
    if (!cell_frequency_unit(unit, &one) || !dimension_equal(plain.dimension, DIMENSION_NONE) ||
        !number_apply(eval_words(ev), '*', plain.number, one.number, &one.number)) {
        return value;
    }
    return one;
}

bool cell_is_ambiguous(Value value) {
    if (value.kind != VALUE_CELL) {
        return false;
    }
    char digits[MOST_NUMERAL_BYTES + 1];
    Text rest = numeral_split(value_text(value), digits);
    return *digits && cell_unit(rest, &(Value){0}) &&
           read_numeral(value.column, digits, &(Numeral){0}) == NUMERAL_AMBIGUOUS;
}

static bool has_separator(Text text) {
    return has_any(text, ",") || has_any(text, strong_separators);
}

bool cell_has_several(Value value) {
    return value.kind == VALUE_CELL &&
           (value.bytes[0] == '[' || has_separator(value_text(value))) && !cell_is_ambiguous(value);
}

Value cell_name(Evaluator *ev, Text text) {
    eval_charge(ev, (int64_t)text.length / 4);
    if (!name_fits(text)) {
        Arena *arena = eval_arena(ev, 2 * text.length);
        text = name_compose(text, arena);
        text = name_fits(text) ? text : text_of(name_from(text, '_', MAX_TEXT_BYTES - 8, arena));
    }
    return value_of_text(VALUE_NAME, text);
}

/* Takes the next item off the text. The `-` of an arrow goes with its `>`. */
static Text take_item(Text *text, const char *separators) {
    size_t length = 0;
    while (length < text->length && !strchr(separators, text->bytes[length])) {
        length++;
    }
    bool is_last = length == text->length;
    bool has_arrow = !is_last && length > 0 && strncmp(text->bytes + length - 1, "->", 2) == 0;
    Text item = text_trim((Text){text->bytes, length - has_arrow});
    *text = text_after(*text, length + !is_last);
    return item;
}

static bool column_has_separators(DataColumn *column) {
    const Sheet *sheet = &column->table->sheet;
    for (; column->rows_searched < sheet->rows.count; column->rows_searched++) {
        Cell cell = sheet_cell(sheet, column->rows_searched, column->index);
        if (has_separator((Text){sheet->source->text + cell.start, cell.length})) {
            return true;
        }
    }
    return false;
}

/* Spaces part names only in a column that has no other way, and only whole names. */
static const char *separators_of(DataColumn *column, Text text) {
    if (has_any(text, strong_separators)) {
        return strong_separators;
    }
    if (!has_any(text, " ") || column_has_separators(column)) {
        return ",";
    }
    while (text.length > 0) {
        Text word = take_item(&text, " ");
        if (word.length > 0 && !name_fits(word)) {
            return ",";
        }
    }
    return " ";
}

static Value as_list(Evaluator *ev, Value cell) {
    Text text = value_text(cell);
    if (text.bytes[0] == '[' && text.bytes[text.length - 1] == ']') {
        text = (Text){text.bytes + 1, text.length - 2};
    }
    const char *separators = separators_of(cell.column, text);
    size_t count = 0;
    for (Text rest = text; rest.length > 0;) {
        count += take_item(&rest, separators).length > 0;
    }
    Value *items = EVAL_ARRAY(ev, Value, count);
    for (size_t i = 0; i < count;) {
        Text item = take_item(&text, separators);
        if (item.length > 0) {
            items[i++] = cell_value(ev, cell.column, item);
        }
    }
    return value_of_items(VALUE_LIST, items, count);
}

static Value as_truth(Value cell) {
    Text text = value_text(cell);
    return is_word(text, "yes") || is_word(text, "no") ? value_boolean(is_word(text, "yes")) : cell;
}

Value cell_convert(Evaluator *ev, Value value, ValueKind kind) {
    if (value.kind == VALUE_EMPTY) {
        return kind == VALUE_LIST ? value_of_items(VALUE_LIST, EVAL_ARRAY(ev, Value, 0), 0) : value;
    }
    Text text = value_text(value);
    bool is_short = text.length <= MAX_TEXT_BYTES;
    switch (kind) {
    case VALUE_NAME:
        if (name_fits(text)) {
            return value_of_text(VALUE_NAME, text);
        }
        return is_short && !has_separator(text) ? cell_name(ev, text) : value;
    case VALUE_STRING:
        return is_short ? value_of_text(VALUE_STRING, text) : value;
    case VALUE_BOOLEAN:
        return as_truth(value);
    case VALUE_LIST:
        return cell_is_ambiguous(value) ? value : as_list(ev, value);
    default:
        return value;
    }
}
