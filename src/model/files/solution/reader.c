#include "model/files/solution/reader.h"

#include "model/files/solution/codes.h"

#include <errno.h>
#include <math.h>

#define LARGEST_VALUE 4e18

static const char blanks[] = " \t\f\v";

bool reader_line(SolutionReader *reader, Line *line) {
    const Source *source = reader->source;
    size_t at = reader->at + strspn(source->text + reader->at, " \t\f\v\n");
    *line = (Line){.span = span_in(source, at, 0)};
    while (source->text[at] != '\0' && source->text[at] != '\n') {
        size_t length = strcspn(source->text + at, " \t\f\v\n");
        if (line->word_count < MOST_WORDS) {
            line->words[line->word_count] = span_in(source, at, length);
        }
        line->word_count++;
        line->span.length = (uint32_t)(at + length - line->span.start);
        at += length + strspn(source->text + at + length, blanks);
    }
    for (size_t i = line->word_count; i < MOST_WORDS; i++) {
        line->words[i] = span_in(source, at, 0);
    }
    reader->at = at;
    return line->word_count > 0;
}

bool reader_seek(SolutionReader *reader, const char *prefix, Line *line) {
    while (reader_line(reader, line)) {
        if (span_starts(line->span, prefix)) {
            return true;
        }
    }
    return false;
}

void solution_report_cut_off(const Solution *solution, const char *lack, Diag *diag) {
    diag_error(diag, E_SOLUTION_CUT_OFF, span_of_file(solution->source),
               "the answer of %s is cut off: it lacks %s", solution->solver, lack);
    diag_help(diag, "let the solver finish writing, check the disk for room, and copy the whole "
                    "file");
}

bool reader_cut_off(SolutionReader *reader, const char *lack) {
    solution_report_cut_off(reader->solution, lack, reader->diag);
    return false;
}

bool reader_expected(SolutionReader *reader, Span found, const char *wanted) {
    if (found.start != WHOLE_FILE && !strchr(span_text(found), '\n')) {
        return reader_cut_off(reader, wanted);
    }
    diag_error(reader->diag, E_SOLUTION_MALFORMED, found, "expected %s in this answer of %s",
               wanted, reader->solution->solver);
    diag_help(reader->diag, "pass the file as the solver wrote it");
    return false;
}

bool reader_refuse(SolutionReader *reader, Span span, const char *cause, const char *cure) {
    diag_error(reader->diag, E_SOLUTION_WITHOUT_VALUES, span, "this answer of %s %s",
               reader->solution->solver, cause);
    diag_help(reader->diag, "%s", cure);
    return false;
}

void reader_claim(SolutionReader *reader, SolverClaim claim, Span span) {
    reader->solution->claim = claim;
    reader->solution->claim_span = span;
}

static bool parse_number(const char *text, size_t length, double *number) {
    char *end = NULL;
    *number = length > 0 ? strtod(text, &end) : 0;
    return end == text + length && isfinite(*number);
}

static bool parse_integer(const char *text, size_t length, int64_t *number) {
    char *end = NULL;
    errno = 0;
    *number = length > 0 ? strtoll(text, &end, 10) : 0;
    return end == text + length && errno == 0;
}

static bool add(SolutionReader *reader, const char *name, const char *text, size_t length,
                Span span) {
    double number = 0;
    if (!parse_number(text, length, &number) || fabs(number) > LARGEST_VALUE) {
        return reader_expected(reader, span, "a number");
    }
    SolutionValue value = {name, span, 0, 0};
    if (!parse_integer(text, length, &value.value)) {
        value.value = llround(number);
        value.rest = number - (double)value.value;
        if (reader->more_digits && fabs(number) >= reader->rounds_from &&
            strcspn(text, "eE") < length) {
            diag_error(reader->diag, E_SOLUTION_LOST_DIGITS, span,
                       "%s printed this value with too few digits, so its exact value is lost",
                       reader->solution->solver);
            diag_help(reader->diag, "%s", reader->more_digits);
            return false;
        }
    }
    VEC_PUSH(&reader->values, value);
    return true;
}

bool reader_add(SolutionReader *reader, Span name, Span number) {
    return add(reader, name.source ? arena_text(reader->arena, span_text(name), name.length) : NULL,
               span_text(number), number.length, number);
}

bool reader_add_text(SolutionReader *reader, const char *name, const char *number, Span span) {
    return add(reader, arena_text(reader->arena, name, strlen(name)), number, strlen(number), span);
}

bool reader_add_pair(SolutionReader *reader, const Line *line, size_t most_words) {
    if (line->word_count < 2 || line->word_count > most_words) {
        return reader_expected(reader, line->span, "a name and a value");
    }
    return reader_add(reader, line->words[0], line->words[1]);
}

bool span_is(Span span, const char *text) {
    return span.length == strlen(text) && span_starts(span, text);
}

bool span_starts(Span span, const char *prefix) {
    size_t length = strlen(prefix);
    return span.length >= length && memcmp(span_text(span), prefix, length) == 0;
}

bool span_ends(Span span, const char *suffix) {
    size_t length = strlen(suffix);
    return span.length >= length &&
           memcmp(span_text(span) + span.length - length, suffix, length) == 0;
}

bool span_holds(Span span, const char *text) {
    for (; span.length > 0; span.start++, span.length--) {
        if (*span_text(span) == text[0] && span_starts(span, text)) {
            return true;
        }
    }
    return false;
}

bool span_number(Span span, double *number) {
    return parse_number(span_text(span), span.length, number);
}

bool span_integer(Span span, int64_t *number) {
    return parse_integer(span_text(span), span.length, number);
}
