/* Free MPS. It lists the matrix by columns, so the rows are transposed first. */
#include "model/files/write_text.h"

#include <assert.h>

#define OBJECTIVE_ROW NONE

typedef struct {
    int64_t coefficient;
    uint32_t row; /* or OBJECTIVE_ROW */
} MatrixEntry;

/* Column v is entries[ends[v - 1]] up to entries[ends[v]]. */
typedef struct {
    MatrixEntry *entries;
    size_t *ends;
} Columns;

static void count_terms(Columns *columns, const Term *terms, size_t count) {
    for (size_t i = 0; i < count; i++) {
        columns->ends[terms[i].var + 1]++;
    }
}

static void place_terms(Columns *columns, const Term *terms, size_t count, uint32_t row) {
    for (size_t i = 0; i < count; i++) {
        columns->entries[columns->ends[terms[i].var]++] = (MatrixEntry){terms[i].coefficient, row};
    }
}

static Columns transpose(const Model *model) {
    Columns columns = {MEM_ARRAY(MatrixEntry, model->terms.count + model->objective.count),
                       MEM_ARRAY(size_t, model->vars.count + 1)};
    count_terms(&columns, model->objective.items, model->objective.count);
    count_terms(&columns, model->terms.items, model->terms.count);
    for (size_t var = 0; var < model->vars.count; var++) {
        columns.ends[var + 1] += columns.ends[var];
    }
    place_terms(&columns, model->objective.items, model->objective.count, OBJECTIVE_ROW);
    for (uint32_t i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.items[i];
        place_terms(&columns, row_terms(model, row), row->term_count, i);
    }
    return columns;
}

static void put_word(Out *out, const char *word) {
    out_char(out, ' ');
    out_str(out, word);
}

static void put_row_name(const Model *model, size_t row, Out *out) {
    put_word(out, row == OBJECTIVE_ROW ? "obj" : "");
    if (row != OBJECTIVE_ROW) {
        write_row_name(&model->rows.items[row], out);
    }
}

static void end_line(Out *out, int64_t number) {
    out_char(out, ' ');
    out_int(out, number);
    out_char(out, '\n');
}

static void put_entry(const Model *model, const char *column, MatrixEntry entry, Out *out) {
    put_word(out, column);
    put_row_name(model, entry.row, out);
    end_line(out, entry.coefficient);
}

static void put_bound(Out *out, const char *kind, const char *name, int64_t bound) {
    put_word(out, kind);
    put_word(out, name);
    end_line(out, bound);
}

static void put_rows(const Model *model, Out *out) {
    static const char *const senses[] = {[AT_MOST] = " L ", [AT_LEAST] = " G ", [EXACTLY] = " E "};
    out_str(out, "ROWS\n N obj\n");
    size_t comment = 0;
    for (size_t i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.items[i];
        assert(row->guard_count <= 1 && !row->or_next);
        write_topic(model, i, &comment, "*", out);
        out_str(out, senses[row->sense]);
        write_row_name(row, out);
        out_char(out, '\n');
    }
}

/* Lists the relaxed variables, or the others. */
static void put_some_columns(const Model *model, const Columns *columns, bool relaxed, Out *out) {
    for (size_t id = 0; id < model->vars.count; id++) {
        const Var *var = &model->vars.items[id];
        size_t next = id > 0 ? columns->ends[id - 1] : 0;
        if (var->is_relaxed != relaxed) {
            continue;
        }
        if (next == columns->ends[id]) { /* it is only a guard */
            put_entry(model, var->name, (MatrixEntry){0, OBJECTIVE_ROW}, out);
        }
        for (; next < columns->ends[id]; next++) {
            put_entry(model, var->name, columns->entries[next], out);
        }
    }
}

static void put_columns(const Model *model, Out *out) {
    Columns columns = transpose(model);
    out_str(out, "COLUMNS\n");
    put_some_columns(model, &columns, true, out);
    out_str(out, " M1 'MARKER' 'INTORG'\n");
    put_some_columns(model, &columns, false, out);
    out_str(out, " M2 'MARKER' 'INTEND'\n");
    free(columns.entries);
    free(columns.ends);
}

static void put_right_sides(const Model *model, Out *out) {
    out_str(out, "RHS\n");
    for (uint32_t i = 0; i < model->rows.count; i++) {
        if (model->rows.items[i].bound != 0) {
            put_entry(model, "RHS", (MatrixEntry){model->rows.items[i].bound, i}, out);
        }
    }
}

/* Readers disagree on a missing upper bound, and on a negative one that comes before the lower. */
static void put_bounds(const Model *model, Out *out) {
    out_str(out, "BOUNDS\n");
    for (size_t i = 0; i < model->vars.count; i++) {
        const Var *var = &model->vars.items[i];
        if (var->is_binary) {
            out_str(out, " BV BND ");
            out_str(out, var->name);
            out_char(out, '\n');
        } else {
            put_bound(out, "LO BND", var->name, var->lower);
            put_bound(out, "UP BND", var->name, var->upper);
        }
    }
}

static void put_indicators(const Model *model, Out *out) {
    out_str(out, model->guards.count > 0 ? "INDICATORS\n" : "");
    for (size_t i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.items[i];
        if (row->guard_count > 0) {
            Literal guard = row_guards(model, row)[0];
            out_str(out, " IF");
            put_row_name(model, i, out);
            put_word(out, model->vars.items[guard.var].name);
            end_line(out, guard.value);
        }
    }
}

void write_free_mps(const Model *model, Out *out) {
    write_heading(model, "*", out);
    out_str(out, "NAME tsnc FREE\n");
    put_rows(model, out);
    put_columns(model, out);
    put_right_sides(model, out);
    put_bounds(model, out);
    put_indicators(model, out);
    out_str(out, "ENDATA\n");
}
