#include "lang/eval/expect.h"

#include "lang/eval/cell.h"
#include "lang/eval/library.h"
#include "lang/eval/scope.h"
#include "lang/value/linear.h"
#include "lang/value/literal.h"
#include "sheet/codes.h"

#include <strings.h>

#define MOST_IN_RANGE INT64_C(1000000000000000000)

static void report_undefined(Evaluator *ev, Subject subject, Value value, const char *wanted) {
    Text word = value_text(value);
    const char *bracket = memchr(word.bytes, '[', word.length);
    word.length = bracket ? (size_t)(bracket - word.bytes) : word.length;
    if (value_is_none(value)) {
        eval_error(ev, E_UNDEFINED, subject.span, "`%s` needs %s, and cannot be `%.*s`",
                   subject.name, wanted, TEXT_ARGS(word));
        diag_help(ev->diag, "write a value; to set an attribute only sometimes, write "
                            "`use { ... } if condition else {};`");
        return;
    }
    Suggestion suggestion = {.word = eval_string(ev, word)};
    scope_suggest(ev, &suggestion, false);
    suggestion_offer(&suggestion, "true");
    suggestion_offer(&suggestion, "false");
    eval_error(ev, E_UNDEFINED, subject.span, "`%s` needs %s, but `%s` is not defined",
               subject.name, wanted, suggestion.word);
    library_suggest(ev, word, false, suggestion.best,
                    strcmp(wanted, kind_describe(VALUE_STRING)) == 0
                        ? "a string stands in double quotes"
                        : "write the value itself, or define the word with `let`");
}

/* Adds why a unit in a cell or heading is not read. */
static void explain_unit(Evaluator *ev, Text unit, const char *where) {
    const char *cure = unit_ambiguity(unit);
    diag_help(ev->diag, "the unit `%.*s` in the %s is %s: %s", TEXT_ARGS(unit), where,
              cure ? "ambiguous" : "unknown",
              cure ? cure : "units are ns, us, ms, s; bit, B, kB; bps, kbps, Mbps, Gbps");
}

static void report_cell(Evaluator *ev, Subject subject, Value cell, const char *wanted) {
    Text text = value_text(cell);
    if (cell_is_ambiguous(cell)) {
        eval_error(ev, E_IMPORT_AMBIGUOUS, subject.span, "`%.*s` is ambiguous: " NUMERAL_DOUBT,
                   TEXT_ARGS(text), text.bytes[strcspn(text.bytes, ",.")]);
        diag_help(ev->diag, NUMERAL_CURE);
        return;
    }
    eval_error(ev, E_WRONG_TYPE, subject.span, "`%s` needs %s, but the cell holds `%.*s`",
               subject.name, wanted, TEXT_ARGS(text));
    char digits[MOST_NUMERAL_BYTES + 1];
    Text unit = numeral_split(text, digits);
    if (*digits && !cell_unit(unit, &(Value){0}) && (unsigned char)unit.bytes[0] >= 'A') {
        explain_unit(ev, unit, "cell");
    } else {
        diag_help(ev->diag, "correct the cell; an empty one leaves an attribute at its default");
    }
}

bool expect_failed(Evaluator *ev, Subject subject, Value value, const char *wanted) {
    if (value.kind == VALUE_NAME) {
        report_undefined(ev, subject, value, wanted);
    } else if (value.kind == VALUE_CELL) {
        report_cell(ev, subject, value, wanted);
    } else if (value.kind != VALUE_ERROR) {
        eval_error(ev, E_WRONG_TYPE, subject.span, "`%s` needs %s, but this is %s", subject.name,
                   wanted, value_describe(value, eval_words(ev)));
        bool wants_name = strcmp(wanted, kind_describe(VALUE_NAME)) == 0;
        if (value_depends_on_plan(value)) {
            diag_help(ev->diag,
                      "`phase`, `latency` and `uses` are not known until there is a plan; compare "
                      "their sums in a `constraint`, or `minimize` one");
        } else if (value.kind == VALUE_EMPTY) {
            diag_help(ev->diag, "fill the cell, or test for it with `== none`");
        } else if (wants_name && eval_cell_at(ev, subject.span).column) {
            diag_help(ev->diag, "`name(...)` makes one name of any cell");
        } else if (!wants_name) {
            diag_help(ev->diag, "replace `%s` by %s", eval_show(ev, value), wanted);
        } else {
            diag_help(ev->diag, "a name is a bare word, such as `plc` or `io[3]`, that no `let`, "
                                "`param` or `for` has given a value");
        }
    }
    return false;
}

static const char *units_of(Dimension dimension) {
    return dimension_equal(dimension, DIMENSION_TIME)        ? "`ns`, `us`, `ms` or `s`"
           : dimension_equal(dimension, DIMENSION_SIZE)      ? "`bit`, `B` or `kB`"
           : dimension_equal(dimension, DIMENSION_RATE)      ? "`bps`, `kbps`, `Mbps` or `Gbps`"
           : dimension_equal(dimension, DIMENSION_FREQUENCY) ? "`Hz`, `kHz` or `MHz`"
                                                             : NULL;
}

bool expect_quantity(Evaluator *ev, Subject subject, Value value, Dimension dimension) {
    if (value.kind == VALUE_NUMBER && dimension_equal(value.dimension, dimension)) {
        return true;
    }
    const char *wanted = dimension_describe(dimension, eval_words(ev));
    const char *units = units_of(dimension);
    if (value.kind != VALUE_NUMBER) {
        return expect_failed(ev, subject, value, wanted);
    }
    if (dimension_equal(value.dimension, DIMENSION_NONE) && units) {
        eval_error(ev, E_MISSING_UNIT, subject.span, "`%s` needs %s, but %s has no unit",
                   subject.name, wanted, eval_show(ev, value));
        const DataColumn *column = eval_cell_at(ev, subject.span).column;
        if (column && cell_frequency_unit(column->heading->unit, &(Value){0})) {
            diag_help(ev->diag,
                      "in arithmetic a cell in Hz is a plain number; give a flow the "
                      "cell itself as its `frequency`, or multiply it by `1%.*s`",
                      TEXT_ARGS(column->heading->unit));
        } else if (column && column->heading->unit.length &&
                   !cell_unit(column->heading->unit, &(Value){0})) {
            explain_unit(ev, column->heading->unit, "column's heading");
        } else {
            diag_help(ev->diag, "add a unit%s: %s",
                      column ? " to the cell, or in brackets to its column's heading" : "", units);
        }
        return false;
    }
    eval_error(ev, E_DIMENSION, subject.span, "`%s` needs %s, but %s is %s", subject.name, wanted,
               eval_show(ev, value), value_describe(value, eval_words(ev)));
    if (units) {
        diag_help(ev->diag, "%s is given in %s", wanted, units);
    } else {
        diag_help(ev->diag, "to get rid of a unit, divide by it, as in `cycle / 1us`");
    }
    return false;
}

static const char *show_whole(Evaluator *ev, Dimension dimension, int64_t whole) {
    int64_t scale = dimension_equal(dimension, DIMENSION_RATE) ? NANOS_PER_SECOND : 1;
    return eval_show(ev, value_number(rat_ratio(whole, scale), dimension));
}

bool expect_measure(Evaluator *ev, Subject subject, Value value, Measure measure, int64_t *whole) {
    if (!expect_quantity(ev, subject, value, measure.dimension)) {
        return false;
    }
    Rat number = value.number;
    bool fits = !dimension_equal(measure.dimension, DIMENSION_RATE) ||
                number_apply(eval_words(ev), '*', number, rat(NANOS_PER_SECOND), &number);
    if (fits && !rat_is_whole(number)) {
        const char *step = show_whole(ev, measure.dimension, 1);
        bool plain = dimension_equal(measure.dimension, DIMENSION_NONE);
        eval_error(ev, E_NOT_WHOLE, subject.span, "`%s` needs a whole number%s%s, but this is %s",
                   subject.name, plain ? "" : " of ", plain ? "" : step + 1, eval_show(ev, value));
        diag_help(ev->diag, "round it, as in `ceil(...%s%s)`", plain ? "" : ", ",
                  plain ? "" : step);
        return false;
    }
    if (!fits || rat_is_big(number) || number.num < measure.least || number.num > measure.most) {
        eval_error(ev, E_OUT_OF_RANGE, subject.span, "%s is out of range for `%s`",
                   eval_show(ev, value), subject.name);
        diag_help(ev->diag, "it takes %s to %s", show_whole(ev, measure.dimension, measure.least),
                  show_whole(ev, measure.dimension, measure.most));
        return false;
    }
    *whole = number.num;
    return true;
}

bool expect_choice(Evaluator *ev, Subject subject, Value value, const char *const *words,
                   size_t *index) {
    for (*index = 0; value_has_text(value) && words[*index]; ++*index) {
        const char *word = words[*index];
        bool is_alike =
            value.count == strlen(word) && strncasecmp(value.bytes, word, value.count) == 0;
        if (value.kind == VALUE_CELL ? is_alike : text_is(value_text(value), word)) {
            return true;
        }
    }
    if (value.kind == VALUE_ERROR) {
        return false;
    }
    Suggestion suggestion = {.word = eval_show(ev, value)};
    const char *list = "write";
    for (size_t i = 0; words[i]; i++) {
        suggestion_offer(&suggestion, words[i]);
        list = arena_printf(eval_words(ev), "%s%s `%s`", list, i ? " or" : "", words[i]);
    }
    eval_error(ev, E_UNKNOWN_CHOICE, subject.span, "`%s` does not know `%s`", subject.name,
               suggestion.word);
    eval_suggest(ev, suggestion.best, list);
    return false;
}

bool expect_sequence(Evaluator *ev, Subject subject, Value value, Sequence *sequence) {
    value = cell_as(ev, value, VALUE_LIST);
    if (value.kind == VALUE_LIST) {
        *sequence = (Sequence){value.items, 0, value.count};
        return true;
    }
    if (value.kind != VALUE_RANGE) {
        return expect_failed(ev, subject, value, "a list or a range");
    }
    Measure bound = {DIMENSION_NONE, -MOST_IN_RANGE, MOST_IN_RANGE};
    int64_t first = 0;
    int64_t end = 0;
    if (!expect_measure(ev, subject, value.items[0], bound, &first) ||
        !expect_measure(ev, subject, value.items[1], bound, &end)) {
        return false;
    }
    *sequence = (Sequence){NULL, first, max64(end - first, 0)};
    return true;
}
