/* lines.c: the formats with a line for each variable: Gurobi's .sol, CBC, SCIP, lp_solve. */
#include "model/files/solution/reader.h"

/* The file has no status. */
bool read_gurobi_sol(SolutionReader *reader) {
    reader->solution->claim = CLAIM_FEASIBLE;
    Line line;
    while (reader_line(reader, &line)) {
        if (!span_starts(line.span, "#") && !reader_add_pair(reader, &line, 2)) {
            return false;
        }
    }
    return true;
}

/* In a pipe, the status may follow half a line of the log. */
static SolverClaim cbc_claim(Span line) {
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
bool read_cbc(SolutionReader *reader) {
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
        if (span_starts(line.span, "int intIndicesV")) {
            return reader_refuse(reader, line.span, "is C source, for debugging CBC itself",
                                 "leave out `printingOptions special`");
        }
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

/* With `printingOptions csv`. The file has no status. */
bool read_cbc_csv(SolutionReader *reader) {
    Line line;
    reader_line(reader, &line);
    reader->solution->claim = CLAIM_FEASIBLE;
    reader->solution->omits_zeros = true;
    reader->solution->drops_indicators = true;
    while (reader_line(reader, &line)) {
        size_t comma = strcspn(span_text(line.span), ",\n");
        if (comma >= line.span.length) {
            return reader_expected(reader, line.span, "a name, a comma and a value");
        }
        Span name = span_in(reader->source, line.span.start, comma);
        Span value =
            span_in(reader->source, line.span.start + comma + 1, line.span.length - comma - 1);
        if (!reader_add(reader, name, value)) {
            return false;
        }
    }
    return true;
}

/* "solution status: TEXT" in a file, and "SCIP Status : STAGE [TEXT]" in the log. */
static SolverClaim scip_claim(Span status) {
    if (span_holds(status, "infeasible")) {
        return CLAIM_INFEASIBLE; /* also "or unbounded": every variable of our models is bounded */
    }
    if (span_holds(status, "unbounded")) {
        return CLAIM_UNBOUNDED;
    }
    return span_holds(status, "optimal solution found") ? CLAIM_OPTIMAL : CLAIM_FEASIBLE;
}

static bool read_scip_values(SolutionReader *reader) {
    Line line;
    reader->solution->omits_zeros = true;
    while (reader_line(reader, &line) && !span_starts(line.span, "SCIP>")) {
        if (!span_starts(line.words[2], "(obj:") || !span_ends(line.span, ")")) {
            return reader_expected(reader, line.span, "a name, a value and a cost");
        }
        bool is_own = span_starts(line.words[0], "indslack_"); /* of an indicator constraint */
        if (!is_own && !reader_add(reader, line.words[0], line.words[1])) {
            return false;
        }
    }
    return true;
}

bool read_scip(SolutionReader *reader) {
    Line line;
    reader_line(reader, &line);
    reader_claim(reader, scip_claim(line.span), line.span);
    if (!solution_has_values(reader->solution)) {
        return true;
    }
    bool is_log = span_starts(line.span, "SCIP Status");
    while (!span_holds(line.span, "objective value:")) {
        if (span_ends(line.span, "no solution available")) {
            reader->solution->claim = CLAIM_NOTHING;
            return true;
        }
        if (!reader_line(reader, &line)) {
            return is_log ? reader_refuse(reader, reader->solution->claim_span, "is only its log",
                                          "add `write solution FILE` or `display solution`")
                          : reader_cut_off(reader, "the objective value");
        }
    }
    return read_scip_values(reader);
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

static bool is_lpsolve_failure(Span line) {
    return span_is(line, "Timeout") || span_is(line, "Accuracy error") ||
           span_is(line, "User aborted") || span_is(line, "Out of memory") ||
           span_is(line, "lp_solve failed");
}

static bool lists_a_zero(const SolutionReader *reader) {
    for (size_t i = 0; i < reader->values.count; i++) {
        if (reader->values.items[i].value == 0) {
            return true;
        }
    }
    return false;
}

/* With -i it prints each better solution; the last one counts. */
bool read_lpsolve(SolutionReader *reader) {
    reader->rounds_from = 1e6;
    reader->more_digits = "lp_solve prints 6 digits: use `tsnc solve --engine lpsolve`, or set a "
                          "coarser `tick`";
    if (!strstr(reader->source->text, "Actual")) {
        reader->solution->omission = "lp_solve prints them from `-S2` on";
    }
    SolverClaim claim = CLAIM_OPTIMAL;
    bool in_values = false;
    Line line;
    while (reader_line(reader, &line)) {
        in_values = in_values && !ends_lpsolve_values(line.span);
        if (in_values) {
            if (!reader_add_pair(reader, &line, 2)) {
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
        } else if (is_lpsolve_failure(line.span)) {
            reader_claim(reader, CLAIM_NOTHING, line.span);
        }
    }
    reader->solution->omits_zeros = !lists_a_zero(reader); /* with -ia */
    return reader->solution->claim_span.start != WHOLE_FILE || reader_cut_off(reader, "a verdict");
}
