/* reader.h: what the readers of the solvers' formats share. */
#pragma once

#include "model/files/solution/solution.h"

typedef struct {
    const Source *source;
    Arena *arena;
    Diag *diag;
    Solution *solution;
    VEC(SolutionValue) values;
    size_t at; /* byte offset of what comes next */
    /* For a format that prints few digits: the least magnitude that it rounds, and the cure. */
    double rounds_from;
    const char *more_digits;
} SolutionReader;

/* Each starts at the mark by which its format was recognised, and reports before it says false. */
typedef bool FormatReader(SolutionReader *reader);

FormatReader read_cbc, read_cbc_csv, read_cplex, read_cplex_display, read_glpk_old, read_glpk_plain,
    read_glpk_report, read_gurobi_sol, read_highs, read_highs_improving, read_highs_old,
    read_highs_pretty, read_json, read_lpsolve, read_scip, read_smt;

enum { MOST_WORDS = 8 };

typedef struct {
    Span span; /* without the blanks around it */
    Span words[MOST_WORDS];
    size_t word_count; /* also of those that `words` has no room for */
} Line;

/* Takes the next line that is not blank. At the end, says false and gives an empty line there. */
bool reader_line(SolutionReader *reader, Line *line);

/* Takes lines up to and including the next one that starts with `prefix`. */
bool reader_seek(SolutionReader *reader, const char *prefix, Line *line);

/* These report and return false. A fault in a last, unfinished line counts as a cut. */
bool reader_cut_off(SolutionReader *reader, const char *lack);
bool reader_expected(SolutionReader *reader, Span found, const char *wanted);

/* For a form that the solver documents, but that holds no usable answer. */
bool reader_refuse(SolutionReader *reader, Span span, const char *cause, const char *cure);

void reader_claim(SolutionReader *reader, SolverClaim claim, Span span);

/* These add a value, or report. A name without a source stands for none. */
bool reader_add(SolutionReader *reader, Span name, Span number);
bool reader_add_text(SolutionReader *reader, const char *name, const char *number, Span span);

/* A line that starts with a name and a value, and has at most so many words. */
bool reader_add_pair(SolutionReader *reader, const Line *line, size_t most_words);

/* What HiGHS's model status says, with a solution or without. */
SolverClaim highs_claim(const char *status, size_t length, bool has_solution);

static inline const char *span_text(Span span) {
    return span.source->text + span.start;
}

bool span_is(Span span, const char *text);
bool span_starts(Span span, const char *prefix);
bool span_ends(Span span, const char *suffix);
bool span_holds(Span span, const char *text);

/* False unless all of it is a finite number. */
bool span_number(Span span, double *number);

/* False unless all of it is digits, with a sign or without. */
bool span_integer(Span span, int64_t *number);
