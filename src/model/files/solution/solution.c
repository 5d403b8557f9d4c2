/* solution.c: telling the formats apart. Some solvers mix their log into a pipe, so a format's mark
 * may stand on any line. */
#include "base/codes.h"
#include "base/source.h"
#include "model/files/solution/codes.h"
#include "model/files/solution/reader.h"

typedef enum { OPENS_FILE, OPENS_LINE, IS_LINE, ANYWHERE } MarkPlace;

typedef struct {
    MarkPlace place;
    const char *mark;
    const char *solver;
    FormatReader *read;
} SolutionFormat;

static const char smt[] = "the SMT solver";

/* On one line, the first match counts. */
static const SolutionFormat formats[] = {
    {OPENS_FILE, "{", "Gurobi", read_json},
    {OPENS_FILE, "<", "CPLEX", read_cplex},
    {OPENS_FILE, "# Solution for model", "Gurobi", read_gurobi_sol},
    {OPENS_FILE, "# Objective value", "Gurobi", read_gurobi_sol},
    {OPENS_LINE, "c Problem:", "GLPK", read_glpk_plain},
    {OPENS_LINE, "s mip ", "GLPK", read_glpk_plain},
    {OPENS_LINE, "Problem:", "GLPK", read_glpk_report},
    {IS_LINE, "Model status", "HiGHS", read_highs},
    {OPENS_LINE, "Index Status ", "HiGHS", read_highs_pretty},
    {OPENS_FILE, "Objective ", "HiGHS", read_highs_improving},
    {ANYWHERE, " : Number of columns and rows", "HiGHS", read_highs_old},
    {OPENS_LINE, "Variable Name ", "CPLEX", read_cplex_display},
    {OPENS_LINE, "SCIP Status ", "SCIP", read_scip},
    {OPENS_FILE, "no solution available", "SCIP", read_scip},
    {OPENS_LINE, "solution status:", "SCIP", read_scip},
    {OPENS_LINE, "objective value:", "SCIP", read_scip},
    {OPENS_LINE, "Value of objective function:", "lp_solve", read_lpsolve},
    {OPENS_LINE, "Improved solution", "lp_solve", read_lpsolve},
    {OPENS_LINE, "Suboptimal solution", "lp_solve", read_lpsolve},
    {OPENS_LINE, "This problem is ", "lp_solve", read_lpsolve},
    {IS_LINE, "Timeout", "lp_solve", read_lpsolve},
    {IS_LINE, "Accuracy error", "lp_solve", read_lpsolve},
    {IS_LINE, "User aborted", "lp_solve", read_lpsolve},
    {IS_LINE, "Out of memory", "lp_solve", read_lpsolve},
    {IS_LINE, "lp_solve failed", "lp_solve", read_lpsolve},
    {IS_LINE, "sat", smt, read_smt},
    {IS_LINE, "unsat", smt, read_smt},
    {IS_LINE, "unknown", smt, read_smt},
    {IS_LINE, "timeout", smt, read_smt},
    {OPENS_LINE, "(error ", smt, read_smt},
    {ANYWHERE, " - objective value ", "CBC", read_cbc},
    {IS_LINE, "name,solution", "CBC", read_cbc_csv},
};

/* For text without a mark: lines of a name and a number, as many tools write them. */
static const SolutionFormat pairs = {OPENS_FILE, "", "the solver", read_gurobi_sol};
static const SolutionFormat numbers = {OPENS_FILE, "", "the solver", read_glpk_old};

static bool is_marked(const SolutionFormat *format, Span line, bool is_first) {
    switch (format->place) {
    case OPENS_FILE:
        return is_first && span_starts(line, format->mark);
    case OPENS_LINE:
        return span_starts(line, format->mark);
    case IS_LINE:
        return span_is(line, format->mark);
    default:
        return span_holds(line, format->mark);
    }
}

static const SolutionFormat *recognise_unmarked(SolutionReader *reader) {
    Line line;
    double number = 0;
    reader->at = 0;
    while (reader_line(reader, &line) && span_starts(line.span, "#")) {
    }
    reader->at = 0;
    if (line.word_count != 2 || !span_number(line.words[1], &number)) {
        return NULL;
    }
    int64_t rows = 0;
    return span_integer(line.words[0], &rows) ? &numbers : &pairs;
}

/* Leaves the reader at the mark's line. */
static const SolutionFormat *recognise(SolutionReader *reader) {
    Line line;
    for (bool is_first = true; reader_line(reader, &line); is_first = false) {
        for (size_t i = 0; i < COUNT_OF(formats); i++) {
            if (is_marked(&formats[i], line.span, is_first)) {
                reader->at = line.span.start;
                return &formats[i];
            }
        }
    }
    return recognise_unmarked(reader);
}

static void report_unknown(SolutionReader *reader) {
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
    SolutionReader reader = {.source = source, .arena = arena, .diag = diag, .solution = solution};
    const SolutionFormat *format = recognise(&reader);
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

Solution *solution_load(const char *path, Arena *arena, Diag *diag) {
    size_t first = diag->parts.count;
    const Source *source = source_load(arena, diag, path, SOURCE_MAX_BYTES, NO_SPAN);
    if (source) {
        return solution_read(source, arena, diag);
    }
    if (first < diag->parts.count && strcmp(diag->parts.items[first].code, E_NOT_TEXT) == 0) {
        diag_help(diag,
                  "unpack a compressed answer first, as with `gzip -dc s.sol.gz |`; from CBC, "
                  "take `solu` and not the binary `saveSolution`");
    }
    return NULL;
}
