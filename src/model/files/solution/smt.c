/* smt.c: what z3 and cvc5 print: a verdict, then the answer to get-value or get-model. */
#include "model/files/solution/codes.h"
#include "model/files/solution/reader.h"

static const char end_of_list[] = "a closing parenthesis";

/* A parenthesis, string, quoted name or other atom; empty at the end. */
static Span next_token(SolutionReader *reader) {
    const char *text = reader->source->text;
    size_t at = reader->at + strspn(text + reader->at, " \t\n");
    while (text[at] == ';') {
        at += strcspn(text + at, "\n");
        at += strspn(text + at, " \t\n");
    }
    size_t length = strcspn(text + at, " \t\n()");
    if (text[at] == '(' || text[at] == ')') {
        length = 1;
    } else if (text[at] == '"' || text[at] == '|') {
        const char *close = strchr(text + at + 1, text[at]);
        length = close ? (size_t)(close + 1 - (text + at)) : reader->source->size - at;
    }
    reader->at = at + length;
    return span_in(reader->source, at, length);
}

static bool skip_to_close(SolutionReader *reader) {
    for (size_t depth = 1; depth > 0;) {
        Span token = next_token(reader);
        if (token.length == 0) {
            return reader_cut_off(reader, end_of_list);
        }
        depth = depth + span_is(token, "(") - span_is(token, ")");
    }
    return true;
}

static bool expect(SolutionReader *reader, const char *text, const char *wanted) {
    Span token = next_token(reader);
    return span_is(token, text) || reader_expected(reader, token, wanted);
}

/* After its "(", the rest of (- 5) or, for a Real that the user has added, of (/ 1.0 2.0). Such a
 * variable is only ever passed over, so any fraction may stand for its value. */
static bool read_term(SolutionReader *reader, Span name) {
    Span head = next_token(reader);
    size_t operand = reader->at;
    Span token = next_token(reader);
    if (span_is(head, "/") || (span_is(head, "-") && span_is(token, "("))) {
        reader->at = operand;
        return skip_to_close(reader) &&
               reader_add_text(reader, arena_text(reader->arena, span_text(name), name.length),
                               "0.5", head);
    }
    if (!span_is(head, "-")) {
        return reader_expected(reader, head, "a number");
    }
    if (!reader_add(reader, name, token)) {
        return false;
    }
    reader->values.items[reader->values.count - 1].value *= -1;
    return expect(reader, ")", end_of_list);
}

/* true, false, 5 or a term in parentheses. */
static bool read_value(SolutionReader *reader, Span name) {
    if (name.length >= 2 && span_starts(name, "|")) {
        name.start++;
        name.length -= 2;
    }
    Span token = next_token(reader);
    if (span_is(token, "true") || span_is(token, "false")) {
        return reader_add_text(reader, arena_text(reader->arena, span_text(name), name.length),
                               span_is(token, "true") ? "1" : "0", token);
    }
    return span_is(token, "(") ? read_term(reader, name) : reader_add(reader, name, token);
}

/* After its "(": "NAME VALUE)" or "define-fun NAME () SORT VALUE)". */
static bool read_entry(SolutionReader *reader) {
    Span name = next_token(reader);
    if (span_is(name, "define-fun")) {
        name = next_token(reader);
        if (!expect(reader, "(", "`()`") || !expect(reader, ")", "`()`")) {
            return false;
        }
        next_token(reader);
    }
    return read_value(reader, name) && expect(reader, ")", end_of_list);
}

static bool read_entries(SolutionReader *reader, Span token) {
    reader->values.count = 0; /* of two lists, the last counts */
    for (; span_is(token, "("); token = next_token(reader)) {
        if (!read_entry(reader)) {
            return false;
        }
    }
    return span_is(token, ")") || reader_expected(reader, token, end_of_list);
}

/* An optimisation that was cut short gives an interval in place of a value. */
static bool read_objectives(SolutionReader *reader) {
    size_t start = reader->at;
    if (!skip_to_close(reader)) {
        return false;
    }
    size_t end = reader->at;
    bool has_value = false;
    bool is_open = false;
    for (reader->at = start; reader->at < end;) {
        Span token = next_token(reader);
        has_value = has_value || span_is(token, "(");
        is_open = is_open || span_is(token, "interval") || span_is(token, "oo");
    }
    reader->solution->claim = has_value && !is_open ? CLAIM_OPTIMAL : CLAIM_FEASIBLE;
    return true;
}

static bool report_complaint(SolutionReader *reader, Span complaint) {
    diag_error(reader->diag, E_SOLVER_COMPLAINED, complaint,
               "the SMT solver reported an error, so its answer does not count");
    diag_help(reader->diag, "give it the file as `tsnc emit` wrote it; only z3 reads `minimize`");
    return false;
}

/* After its "(" and `head`. */
static bool read_response(SolutionReader *reader, Span head) {
    if (span_is(head, "objectives")) {
        return read_objectives(reader);
    }
    if (span_is(head, "model")) {
        return read_entries(reader, next_token(reader));
    }
    if (span_is(head, "(")) {
        return read_entries(reader, head);
    }
    return span_is(head, ")") || skip_to_close(reader);
}

static bool read_after_sat(SolutionReader *reader) {
    for (Span token = next_token(reader); token.length > 0; token = next_token(reader)) {
        if (!span_is(token, "(")) {
            continue; /* such as "success" */
        }
        Span head = next_token(reader);
        if (span_is(head, "error") && reader->values.count == 0) {
            return report_complaint(reader, next_token(reader));
        }
        if (!read_response(reader, head)) {
            return false;
        }
    }
    return true;
}

/* z3 skips an assertion that it cannot read and goes on, so an error before the verdict spoils it.
 */
bool read_smt(SolutionReader *reader) {
    reader->solution->is_smt = true;
    reader->solution->omits_zeros = true; /* get-model leaves out what does not matter */
    Span verdict = next_token(reader);
    if (span_is(verdict, "(")) {
        next_token(reader);
        return report_complaint(reader, next_token(reader));
    }
    if (!span_is(verdict, "sat")) {
        reader_claim(reader, span_is(verdict, "unsat") ? CLAIM_INFEASIBLE : CLAIM_NOTHING, verdict);
        return true;
    }
    reader_claim(reader, CLAIM_FEASIBLE, verdict);
    return read_after_sat(reader);
}
