/* highs.c: HiGHS's own styles. Two more imitate glpsol, and are read as that. */
#include "model/files/solution/reader.h"

static bool status_starts(const char *status, size_t length, const char *prefix) {
    return length >= strlen(prefix) && memcmp(status, prefix, strlen(prefix)) == 0;
}

SolverClaim highs_claim(const char *status, size_t length, bool has_solution) {
    if (status_starts(status, length, "Infeasible") ||
        status_starts(status, length, "Primal infeasible")) {
        return CLAIM_INFEASIBLE; /* "or unbounded", but every variable of our models is bounded */
    }
    if (status_starts(status, length, "Unbounded")) {
        return CLAIM_UNBOUNDED;
    }
    if (!has_solution) {
        return CLAIM_NOTHING;
    }
    return status_starts(status, length, "Optimal") ? CLAIM_OPTIMAL : CLAIM_FEASIBLE;
}

/* The sparse style has a negative count, and an index after each value. */
static bool read_highs_columns(SolutionReader *reader) {
    Line line;
    int64_t count = 0;
    if (!reader_seek(reader, "# Columns", &line) || !span_integer(line.words[2], &count) ||
        count == INT64_MIN) {
        return reader_expected(reader, line.span, "the number of columns");
    }
    reader->solution->omits_zeros = count < 0;
    for (int64_t left = count < 0 ? -count : count; left > 0; left--) {
        reader_line(reader, &line);
        if (!reader_add_pair(reader, &line, count < 0 ? 3 : 2)) {
            return false;
        }
    }
    return true;
}

bool read_highs(SolutionReader *reader) {
    Line status;
    Line line;
    reader_line(reader, &line);
    reader_line(reader, &status);
    if (!reader_seek(reader, "# Primal solution values", &line) || !reader_line(reader, &line)) {
        return reader_cut_off(reader, "the primal solution");
    }
    bool has_solution = span_is(line.span, "Feasible");
    if (!has_solution && !span_is(line.span, "None") && !span_is(line.span, "Infeasible")) {
        return reader_expected(reader, line.span, "`Feasible`, `Infeasible` or `None`");
    }
    reader_claim(reader, highs_claim(span_text(status.span), status.span.length, has_solution),
                 status.span);
    return !solution_has_values(reader->solution) || read_highs_columns(reader);
}

/* The mip_improving_solution_file holds one solution after another, and the last is the best. */
bool read_highs_improving(SolutionReader *reader) {
    reader->solution->claim = CLAIM_FEASIBLE;
    Line line;
    while (reader_seek(reader, "Objective", &line)) {
        reader->values.count = 0;
        if (!read_highs_columns(reader)) {
            return false;
        }
    }
    return true;
}

/* Lines hold an index, two bounds, the value if there is one, a type and a name. Without a solution
 * the objective is "inf". */
bool read_highs_pretty(SolutionReader *reader) {
    enum { WORDS = 6, VALUE = 3, NAME = 5 };
    reader->rounds_from = 1e6;
    reader->more_digits = "the pretty style has 6 digits: use `write_solution_style = 0`";
    Line line;
    reader_line(reader, &line);
    while (reader_line(reader, &line) && line.word_count == WORDS) {
        if (!reader_add(reader, line.words[NAME], line.words[VALUE])) {
            return false;
        }
    }
    Line status;
    if (!reader_seek(reader, "Model status:", &status) || !reader_line(reader, &line)) {
        return reader_cut_off(reader, "the model status");
    }
    bool has_solution = reader->values.count > 0 && !span_ends(line.span, "inf");
    size_t length = status.span.start + status.span.length - status.words[2].start;
    reader_claim(reader, highs_claim(span_text(status.words[2]), length, has_solution),
                 status.span);
    return true;
}

bool read_highs_old(SolutionReader *reader) {
    return reader_refuse(reader, span_of_file(reader->source),
                         "is in the old raw style, which has no status and no names",
                         "use `write_solution_style = 0`, the default");
}
