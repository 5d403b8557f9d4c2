#include "net/ties/text.h"

#include "base/text.h"

#include <string.h>

/* A sum as it is shown. Each number is divided by `scale`. */
typedef struct {
    const Problem *problem;
    int64_t scale;
    bool is_time;
    Out *out;
    size_t written; /* summands */
} SumWriter;

typedef struct {
    const char *unknown;
    const LinearTerm *term;
} NamedTerm;

/* The most items in one row of operators, each of which nests the text one level deeper. */
enum { ROW = 200 };

void unknown_write(const Problem *problem, const LinearTerm *term, Out *out) {
    const char *function = unknown_is_phase(term->kind) ? "phase"
                           : term->kind == UNKNOWN_USES ? "uses"
                                                        : "latency";
    out_printf(out, "%s(%s", function, term_subject_name(problem, term));
    if (term->kind == UNKNOWN_USES && term->site.from != NONE) {
        out_printf(out, ", %s", problem->nodes[term->site.from].name);
    }
    if (term->kind == UNKNOWN_USES) {
        out_printf(out, ", %s", problem->nodes[term->site.to].name);
    }
    out_str(out, ")");
}

static int by_text(const void *a, const void *b) {
    return strcmp(((const NamedTerm *)a)->unknown, ((const NamedTerm *)b)->unknown);
}

static NamedTerm *sorted_terms(const Problem *problem, const LinearSum *sum, Arena *arena) {
    NamedTerm *terms = ARENA_ARRAY(arena, NamedTerm, sum->term_count);
    for (uint32_t i = 0; i < sum->term_count; i++) {
        Out text = out_to_memory();
        unknown_write(problem, &sum->terms[i], &text);
        terms[i] = (NamedTerm){arena_printf(arena, "%s", out_text(&text)), &sum->terms[i]};
        out_discard(&text);
    }
    qsort(terms, sum->term_count, sizeof *terms, by_text);
    return terms;
}

static void write_number(const SumWriter *writer, int64_t number, bool is_time) {
    if (is_time && writer->scale == 1) {
        out_str(writer->out, show_time(number).text);
    } else {
        out_printf(writer->out, "%s%s", show_decimal(number, writer->scale).text,
                   is_time ? "ns" : "");
    }
}

/* `term` is NULL for the constant. A long sum is written as a call of `sum`. */
static void write_summand(SumWriter *writer, int64_t weight, const NamedTerm *term, bool is_list) {
    const char *joint = is_list ? (weight < 0 ? ", -" : ", ") : weight < 0 ? " - " : " + ";
    out_str(writer->out, writer->written++ > 0 ? joint : weight < 0 ? "-" : "");
    bool is_count = !term || term->term->kind == UNKNOWN_USES;
    bool has_unit = writer->is_time && is_count;
    if (!term || has_unit || llabs(weight) != writer->scale) {
        write_number(writer, llabs(weight), has_unit);
        out_str(writer->out, term ? " * " : "");
    }
    if (term) {
        out_printf(writer->out, "%s%s", term->unknown, writer->is_time || is_count ? "" : " / 1ns");
    }
}

/* Writes the terms and the constant whose signs are `sign`, times that sign; or all if it is 0. */
static void write_side(SumWriter writer, const NamedTerm *terms, uint32_t count, int64_t constant,
                       int sign) {
    bool is_list = count > ROW;
    out_str(writer.out, is_list ? "sum(" : "");
    for (uint32_t i = 0; i <= count; i++) {
        int64_t weight = i < count ? terms[i].term->weight : constant;
        if (weight != 0 && (sign == 0 || COMPARE(weight, 0) == sign)) {
            write_summand(&writer, sign ? llabs(weight) : weight, i < count ? &terms[i] : NULL,
                          is_list);
        }
    }
    if (writer.written == 0) {
        write_number(&writer, 0, writer.is_time);
    }
    out_str(writer.out, is_list ? ")" : "");
}

static void write_comparison(const Problem *problem, const Condition *condition, Out *out) {
    const LinearSum *sum = &condition->sum;
    bool is_equal = condition->kind == CONDITION_EQUAL;
    if (!is_equal && sum->term_count == 1 && sum->terms->kind == UNKNOWN_USES &&
        sum->constant == (sum->terms->weight < 0)) {
        out_str(out, sum->terms->weight < 0 ? "" : "not ");
        unknown_write(problem, sum->terms, out);
        return;
    }
    Arena arena = {0};
    const NamedTerm *terms = sorted_terms(problem, sum, &arena);
    SumWriter writer = {problem, 1, false, out, 0};
    bool has_left = false;
    for (uint32_t i = 0; i < sum->term_count; i++) {
        writer.is_time |= sum->terms[i].kind != UNKNOWN_USES;
        has_left |= sum->terms[i].weight > 0;
    }
    int left = (is_equal ? terms->term->weight > 0 : has_left) ? 1 : -1;
    write_side(writer, terms, sum->term_count, sum->constant, left);
    out_str(out, is_equal ? " == " : left > 0 ? " <= " : " >= ");
    write_side(writer, terms, sum->term_count, sum->constant, -left);
    arena_free(&arena);
}

static void write_parts(const Problem *problem, const Condition *whole, uint32_t first,
                        uint32_t count, Out *out) {
    uint32_t stride = count > ROW ? (count + ROW - 1) / ROW : 1;
    for (uint32_t at = first; at < first + count; at += stride) {
        bool is_bare = stride == 1 && condition_is_comparison(&whole->parts[at]);
        out_str(out, at == first ? "" : whole->kind == CONDITION_ALL ? " and " : " or ");
        out_str(out, is_bare ? "" : "(");
        if (stride == 1) {
            condition_write(problem, &whole->parts[at], out);
        } else {
            write_parts(problem, whole, at, (uint32_t)min64(stride, first + count - at), out);
        }
        out_str(out, is_bare ? "" : ")");
    }
}

void condition_write(const Problem *problem, const Condition *condition, Out *out) {
    if (condition_is_comparison(condition)) {
        write_comparison(problem, condition, out);
    } else if (condition->part_count == 0) {
        out_str(out, condition->kind == CONDITION_ALL ? "true" : "false");
    } else {
        write_parts(problem, condition, 0, condition->part_count, out);
    }
}

void objective_write(const Problem *problem, Out *out) {
    if (problem->objective != OBJECTIVE_LINEAR) {
        out_str(out, objective_name(problem->objective));
        return;
    }
    const LinearObjective *objective = &problem->ties->objective;
    Arena arena = {0};
    write_side((SumWriter){problem, objective->scale, objective->is_time, out, 0},
               sorted_terms(problem, &objective->sum, &arena), objective->sum.term_count,
               objective->sum.constant + objective->offset, 0);
    arena_free(&arena);
}
