/* glpk.c: the two forms of glpsol: the report of -o, and the nameless numbers of -w. */
#include "solverfile/solution/reader.h"

static Claim report_claim(Span status) {
    return span_ends(status, "INTEGER OPTIMAL")       ? CLAIM_OPTIMAL
           : span_ends(status, "INTEGER NON-OPTIMAL") ? CLAIM_FEASIBLE
           : span_ends(status, "INTEGER EMPTY")       ? CLAIM_INFEASIBLE
                                                      : CLAIM_NOTHING;
}

/* A number, a name, "*" for an integer, and the value. A long name gets a line of its own. */
static bool read_report_column(Reader *reader, int64_t number) {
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

bool read_glpk_report(Reader *reader) {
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
bool read_glpk_plain(Reader *reader) {
    Line line;
    int64_t count = 0;
    if (!reader_seek(reader, "s ", &line) || !span_is(line.words[1], "mip") ||
        !span_integer(line.words[3], &count) || line.word_count != 6) {
        return reader_expected(reader, line.span, "the status of an integer solution");
    }
    Span status = line.words[4];
    reader_claim(reader,
                 span_is(status, "o")   ? CLAIM_OPTIMAL
                 : span_is(status, "f") ? CLAIM_FEASIBLE
                 : span_is(status, "n") ? CLAIM_INFEASIBLE
                                        : CLAIM_NOTHING,
                 line.span);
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
