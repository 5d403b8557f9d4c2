/* lines.c: the formats with a line for each variable: Gurobi's .sol, CBC, HiGHS, SCIP, lp_solve. */
#include "solverfile/solution/reader.h"

static bool add_pair(Reader *reader, const Line *line, size_t most_words) {
    if (line->word_count < 2 || line->word_count > most_words) {
        return reader_expected(reader, line->span, "a name and a value");
    }
    return reader_add(reader, line->words[0], line->words[1]);
}

/* The file has no status. */
bool read_gurobi_sol(Reader *reader) {
    reader->solution->claim = CLAIM_FEASIBLE;
    Line line;
    while (reader_line(reader, &line)) {
        if (!span_starts(line.span, "#") && !add_pair(reader, &line, 2)) {
            return false;
        }
    }
    return true;
}

/* In a pipe, the status may follow half a line of the log. */
static Claim cbc_claim(Span line) {
    const char *end = strstr(span_text(line), " - objective value ");
    Span status = span_in(line.source, line.start, (size_t)(end - span_text(line)));
    if (span_ends(status, "nfeasible")) {
        return CLAIM_INFEASIBLE;
    }
    if (span_ends(status, "Unbounded")) {
        return CLAIM_UNBOUNDED;
    }
    if (span_ends(status, "continuous used)") || span_ends(status, "Status unknown")) {
        return CLAIM_NOTHING;
    }
    return span_ends(status, "Optimal") ? CLAIM_OPTIMAL : CLAIM_FEASIBLE;
}

/* Lines hold an index, a name, a value and a cost, after "**" if the value is out of bounds. */
bool read_cbc(Reader *reader) {
    Line line;
    reader_line(reader, &line);
    reader_claim(reader, cbc_claim(line.span), line.span);
    reader->solution->omits_zeros = true;
    reader->solution->drops_indicators = true;
    reader->rounds_from = 1e8;
    reader->more_digits = "CBC prints 8 digits: set a coarser `tick`, or use `tsnc solve`";
    bool has_log = strstr(reader->source->text, "Total time (CPU seconds)") != NULL;
    while (solution_has_values(reader->solution) && reader_line(reader, &line)) {
        size_t first = span_is(line.words[0], "**");
        int64_t index = 0;
        if (line.word_count != first + 4 || !span_integer(line.words[first], &index)) {
            return has_log ||
                   reader_expected(reader, line.span, "an index, a name, a value and a cost");
        }
        if (index == 0) {
            reader->values.count = 0; /* `printingOptions all` lists the rows first */
        }
        if (!reader_add(reader, line.words[first + 1], line.words[first + 2])) {
            return false;
        }
    }
    return true;
}

/* The sparse style has a negative count, and an index after each value. */
static bool read_highs_columns(Reader *reader) {
    Line line;
    int64_t count = 0;
    if (!reader_seek(reader, "# Columns", &line) || !span_integer(line.words[2], &count) ||
        count == INT64_MIN) {
        return reader_expected(reader, line.span, "the number of columns");
    }
    reader->solution->omits_zeros = count < 0;
    for (int64_t left = count < 0 ? -count : count; left > 0; left--) {
        reader_line(reader, &line);
        if (!add_pair(reader, &line, count < 0 ? 3 : 2)) {
            return false;
        }
    }
    return true;
}

bool read_highs(Reader *reader) {
    Line status;
    Line line;
    reader_line(reader, &line);
    reader_line(reader, &status);
    if (!reader_seek(reader, "# Primal solution values", &line) || !reader_line(reader, &line)) {
        return reader_cut_off(reader, "the primal solution");
    }
    if (span_is(line.span, "Feasible")) {
        bool is_best = span_is(status.span, "Optimal");
        reader_claim(reader, is_best ? CLAIM_OPTIMAL : CLAIM_FEASIBLE, status.span);
        return read_highs_columns(reader);
    }
    if (!span_is(line.span, "None") && !span_is(line.span, "Infeasible")) {
        return reader_expected(reader, line.span, "`Feasible`, `Infeasible` or `None`");
    }
    bool is_infeasible =
        span_is(status.span, "Infeasible") || span_starts(status.span, "Primal infeasible");
    bool is_unbounded = span_is(status.span, "Unbounded");
    reader_claim(reader,
                 is_infeasible  ? CLAIM_INFEASIBLE
                 : is_unbounded ? CLAIM_UNBOUNDED
                                : CLAIM_NOTHING,
                 status.span);
    return true;
}

bool read_scip(Reader *reader) {
    Line status;
    reader_line(reader, &status);
    if (span_starts(status.words[2], "infeasible") || span_is(status.words[2], "unbounded")) {
        bool is_unbounded = span_is(status.words[2], "unbounded");
        reader_claim(reader, is_unbounded ? CLAIM_UNBOUNDED : CLAIM_INFEASIBLE, status.span);
        return true;
    }
    Line line = status;
    if (span_starts(status.span, "solution status:")) {
        reader_line(reader, &line);
    }
    if (span_is(line.span, "no solution available")) {
        reader_claim(reader, CLAIM_NOTHING, status.span);
        return true;
    }
    if (!span_starts(line.span, "objective value:")) {
        return reader_expected(reader, line.span, "the objective value");
    }
    bool is_best = span_ends(status.span, "optimal solution found");
    reader_claim(reader, is_best ? CLAIM_OPTIMAL : CLAIM_FEASIBLE, status.span);
    reader->solution->omits_zeros = true;
    while (reader_line(reader, &line)) {
        if (!span_starts(line.words[2], "(obj:") || !span_ends(line.span, ")")) {
            return reader_expected(reader, line.span, "a name, a value and a cost");
        }
        if (!reader_add(reader, line.words[0], line.words[1])) {
            return false;
        }
    }
    return true;
}

static bool ends_lpsolve_values(Span line) {
    static const char *const headings[] = {
        "Actual values",     "Objective function",  "Dual value",         "Value of objective",
        "Improved solution", "Suboptimal solution", "CPU Time for solver"};
    for (size_t i = 0; i < COUNT_OF(headings); i++) {
        if (span_starts(line, headings[i])) {
            return true;
        }
    }
    return false;
}

/* With -i it prints each better solution; the last one counts. */
bool read_lpsolve(Reader *reader) {
    reader->rounds_from = 1e6;
    reader->more_digits = "lp_solve prints 6 digits: use `tsnc solve --engine lpsolve`, or set a "
                          "coarser `tick`";
    Claim claim = CLAIM_OPTIMAL;
    bool in_values = false;
    Line line;
    while (reader_line(reader, &line)) {
        in_values = in_values && !ends_lpsolve_values(line.span);
        if (in_values) {
            if (!add_pair(reader, &line, 2)) {
                return false;
            }
        } else if (span_starts(line.span, "Actual values of the variables")) {
            in_values = true;
            reader->values.count = 0;
        } else if (span_starts(line.span, "Suboptimal") || span_starts(line.span, "Improved")) {
            claim = CLAIM_FEASIBLE;
        } else if (span_starts(line.span, "Value of objective function")) {
            reader_claim(reader, claim, line.span);
        } else if (span_is(line.span, "This problem is infeasible")) {
            reader_claim(reader, CLAIM_INFEASIBLE, line.span);
        } else if (span_is(line.span, "This problem is unbounded")) {
            reader_claim(reader, CLAIM_UNBOUNDED, line.span);
        } else if (span_is(line.span, "Timeout") || span_is(line.span, "Accuracy error")) {
            reader_claim(reader, CLAIM_NOTHING, line.span);
        }
    }
    return reader->solution->claim_span.start != WHOLE_FILE || reader_cut_off(reader, "a verdict");
}
