/* glpk.c: the forms of glpsol: the report of -o, and the nameless numbers of -w. */
#include "model/files/solution/reader.h"

static SolverClaim report_claim(Span status) {
    if (span_ends(status, "INTEGER OPTIMAL")) {
        return CLAIM_OPTIMAL;
    }
    if (span_ends(status, "INTEGER NON-OPTIMAL")) {
        return CLAIM_FEASIBLE;
    }
    return span_ends(status, "INTEGER EMPTY") ? CLAIM_INFEASIBLE : CLAIM_NOTHING;
}

/* `words` are those for an optimal solution, a feasible one, and none possible. */
static SolverClaim plain_claim(Span status, const char *const words[3]) {
    static const SolverClaim claims[] = {CLAIM_OPTIMAL, CLAIM_FEASIBLE, CLAIM_INFEASIBLE};
    for (size_t i = 0; i < COUNT_OF(claims); i++) {
        if (span_is(status, words[i])) {
            return claims[i];
        }
    }
    return CLAIM_NOTHING;
}

static bool refuse_relaxation(SolutionReader *reader, Span status) {
    return reader_refuse(reader, status, "is to the linear relaxation only",
                         "leave out `--nomip` and `--interior`");
}

/* A number, a name, "*" for an integer, and the value. A long name gets a line of its own. */
static bool read_report_column(SolutionReader *reader, int64_t number) {
    Line line;
    int64_t stated = 0;
    reader_line(reader, &line);
    if (!span_integer(line.words[0], &stated) || stated != number || line.word_count < 2) {
        return reader_expected(reader, line.span, "the next column");
    }
    Span name = line.words[1];
    size_t at = 2;
    if (line.word_count == 2) {
        reader_line(reader, &line);
        at = 0;
    }
    return reader_add(reader, name, line.words[at + span_is(line.words[at], "*")]);
}

bool read_glpk_report(SolutionReader *reader) {
    reader->rounds_from = 1e6;
    reader->more_digits = "`glpsol -o` prints 6 digits: write the answer with `-w` instead";
    Line line;
    int64_t count = 0;
    if (!reader_seek(reader, "Columns:", &line) || !span_integer(line.words[1], &count)) {
        return reader_expected(reader, line.span, "the number of columns");
    }
    Line status;
    if (!reader_seek(reader, "Status:", &status) || !reader_line(reader, &line)) {
        return reader_cut_off(reader, "the status");
    }
    if (!span_is(status.words[1], "INTEGER") && !span_is(status.words[1], "UNDEFINED") &&
        !span_is(status.words[1], "UNBOUNDED")) {
        return refuse_relaxation(reader, status.span);
    }
    reader_claim(reader, report_claim(status.span), status.span);
    if (!solution_has_values(reader->solution)) {
        return true;
    }
    if (!reader_seek(reader, "No. Column name", &line) || !reader_line(reader, &line)) {
        return reader_cut_off(reader, "the columns");
    }
    for (int64_t number = 1; number <= count; number++) {
        if (!read_report_column(reader, number)) {
            return false;
        }
    }
    return reader_seek(reader, "End of output", &line) || reader_cut_off(reader, "`End of output`");
}

/* "s mip ROWS COLUMNS STATUS OBJECTIVE", "i ROW VALUE", "j COLUMN VALUE", "e o f". */
bool read_glpk_plain(SolutionReader *reader) {
    Line line;
    int64_t count = 0;
    reader_seek(reader, "s ", &line);
    if (span_is(line.words[1], "bas") || span_is(line.words[1], "ipt")) {
        return refuse_relaxation(reader, line.span);
    }
    if (!span_is(line.words[1], "mip") || !span_integer(line.words[3], &count) ||
        line.word_count != 6) {
        return reader_expected(reader, line.span, "the status of an integer solution");
    }
    reader_claim(reader, plain_claim(line.words[4], (const char *[]){"o", "f", "n"}), line.span);
    if (!solution_has_values(reader->solution)) {
        return true;
    }
    for (int64_t number = 1; number <= count; number++) {
        int64_t stated = 0;
        if (!reader_seek(reader, "j", &line) || !span_integer(line.words[1], &stated) ||
            stated != number) {
            return reader_expected(reader, line.span, "the next column");
        }
        if (!reader_add(reader, NO_SPAN, line.words[2])) {
            return false;
        }
    }
    return reader_seek(reader, "e o f", &line) || reader_cut_off(reader, "`e o f`");
}

/* As older releases wrote it, and CBC's `gsolu` still does: "ROWS COLUMNS", "STATUS OBJECTIVE", and
 * then a line for each row and column. */
bool read_glpk_old(SolutionReader *reader) {
    Line line;
    int64_t rows = 0;
    int64_t columns = 0;
    reader_line(reader, &line);
    if (!span_integer(line.words[0], &rows) || !span_integer(line.words[1], &columns) || rows < 0) {
        return reader_expected(reader, line.span, "the numbers of rows and columns");
    }
    if (!reader_line(reader, &line) || line.word_count != 2) {
        return reader_expected(reader, line.span, "the status of an integer solution");
    }
    reader_claim(reader, plain_claim(line.words[0], (const char *[]){"5", "2", "4"}), line.span);
    for (int64_t i = -rows; solution_has_values(reader->solution) && i < columns; i++) {
        if (!reader_line(reader, &line) || line.word_count != 1) {
            return reader_expected(reader, line.span, "the next value");
        }
        if (i >= 0 && !reader_add(reader, NO_SPAN, line.words[0])) {
            return false;
        }
    }
    return true;
}
