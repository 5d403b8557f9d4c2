/* solution.c: telling the formats apart. Some solvers mix their log into a pipe, so a format's mark
 * may stand on any line. */
#include "solverfile/solution/codes.h"
#include "solverfile/solution/reader.h"

typedef enum { OPENS_FILE, OPENS_LINE, IS_LINE, ANYWHERE } MarkPlace;

typedef struct {
    MarkPlace place;
    const char *mark;
    const char *solver;
    FormatReader *read;
} Format;

static const char smt[] = "the SMT solver";

/* On one line, the first match counts. */
static const Format formats[] = {
    {OPENS_FILE, "{", "Gurobi", read_gurobi_json},
    {OPENS_FILE, "<", "CPLEX", read_cplex},
    {OPENS_FILE, "# Solution for model", "Gurobi", read_gurobi_sol},
    {OPENS_FILE, "# Objective value", "Gurobi", read_gurobi_sol},
    {OPENS_LINE, "c Problem:", "GLPK", read_glpk_plain},
    {OPENS_LINE, "s mip ", "GLPK", read_glpk_plain},
    {OPENS_LINE, "Problem:", "GLPK", read_glpk_report},
    {IS_LINE, "Model status", "HiGHS", read_highs},
    {OPENS_LINE, "solution status:", "SCIP", read_scip},
    {OPENS_LINE, "objective value:", "SCIP", read_scip},
    {OPENS_LINE, "Value of objective function:", "lp_solve", read_lpsolve},
    {OPENS_LINE, "Improved solution", "lp_solve", read_lpsolve},
    {OPENS_LINE, "Suboptimal solution", "lp_solve", read_lpsolve},
    {OPENS_LINE, "This problem is ", "lp_solve", read_lpsolve},
    {IS_LINE, "Timeout", "lp_solve", read_lpsolve},
    {IS_LINE, "Accuracy error", "lp_solve", read_lpsolve},
    {IS_LINE, "sat", smt, read_smt},
    {IS_LINE, "unsat", smt, read_smt},
    {IS_LINE, "unknown", smt, read_smt},
    {IS_LINE, "timeout", smt, read_smt},
    {OPENS_LINE, "(error ", smt, read_smt},
    {ANYWHERE, " - objective value ", "CBC", read_cbc},
};

/* For text without a mark: lines of a name and a number, as many tools write them. */
static const Format pairs = {OPENS_FILE, "", "the solver", read_gurobi_sol};

static bool holds(Span line, const char *text) {
    for (; line.length > 0; line.start++, line.length--) {
        if (*span_text(line) == text[0] && span_starts(line, text)) {
            return true;
        }
    }
    return false;
}

static bool is_marked(const Format *format, Span line, bool is_first) {
    switch (format->place) {
    case OPENS_FILE:
        return is_first && span_starts(line, format->mark);
    case OPENS_LINE:
        return span_starts(line, format->mark);
    case IS_LINE:
        return span_is(line, format->mark);
    default:
        return holds(line, format->mark);
    }
}

static bool opens_with_pair(Reader *reader) {
    Line line;
    double number = 0;
    reader->at = 0;
    while (reader_line(reader, &line) && span_starts(line.span, "#")) {
    }
    reader->at = 0;
    return line.word_count == 2 && span_number(line.words[1], &number);
}

/* Leaves the reader at the mark's line. */
static const Format *recognise(Reader *reader) {
    Line line;
    for (bool is_first = true; reader_line(reader, &line); is_first = false) {
        for (size_t i = 0; i < COUNT_OF(formats); i++) {
            if (is_marked(&formats[i], line.span, is_first)) {
                reader->at = line.span.start;
                return &formats[i];
            }
        }
    }
    return opens_with_pair(reader) ? &pairs : NULL;
}

static void report_unknown(Reader *reader) {
    Line line;
    Span file = span_of_file(reader->source);
    if (!reader_line(reader, &line)) {
        diag_error(reader->diag, E_SOLUTION_EMPTY, file, "the solver's answer is empty");
        diag_help(reader->diag, "see the solver's log: some write nothing when they find no "
                                "solution or cannot read the model");
        return;
    }
    diag_error(reader->diag, E_SOLUTION_UNKNOWN, line.span,
               "this is not a solver's answer in any known format");
    diag_help(reader->diag, "pass the solution file, not the log, of Gurobi, CPLEX, CBC, GLPK, "
                            "HiGHS or SCIP, or what `lp_solve -S3`, z3 or cvc5 prints");
}

Solution *solution_read(const Source *source, Arena *arena, Diag *diag) {
    Solution *solution = ARENA_NEW(arena, Solution);
    Reader reader = {.source = source, .arena = arena, .diag = diag, .solution = solution};
    const Format *format = recognise(&reader);
    if (!format) {
        report_unknown(&reader);
        return NULL;
    }
    *solution =
        (Solution){.source = source, .solver = format->solver, .claim_span = span_of_file(source)};
    bool is_read = format->read(&reader);
    if (is_read && solution_has_values(solution) && reader.values.count > 0) {
        solution->values = ARENA_COPY(arena, reader.values.items, reader.values.count);
        solution->value_count = reader.values.count;
    }
    VEC_FREE(&reader.values);
    return is_read ? solution : NULL;
}
