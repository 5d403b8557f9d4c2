/* The two LP dialects, CPLEX's and lp_solve's. They share the way that sums and bounds look. */
#include "model/files/write_text.h"

#include <assert.h>

/* A line is broken before a word would pass this column. That leaves room within 255 for a sign, a
 * coefficient, and the sense and bound, which must stay together. */
enum { LINE_WIDTH = 200, LIST_WIDTH = 100, NUMBER_WIDTH = 20 };

typedef struct {
    const Model *model;
    Out *out;
    const char *comment; /* starts one */
    const char *end;     /* ends a statement and its line */
    size_t column;
} LpWriter;

static void put(LpWriter *writer, const char *text, size_t length) {
    out_bytes(writer->out, text, length);
    writer->column += length;
}

static void put_text(LpWriter *writer, const char *text) {
    put(writer, text, strlen(text));
}

/* Returns whether it had to start a new line for `length` more characters. */
static bool make_room(LpWriter *writer, size_t length, size_t width) {
    if (writer->column + length <= width) {
        return false;
    }
    out_bytes(writer->out, "\n ", 2);
    writer->column = 1;
    return true;
}

static void end_statement(LpWriter *writer) {
    out_str(writer->out, writer->end);
    writer->column = 0;
}

static void put_coefficient(LpWriter *writer, int64_t magnitude) {
    Out *out = writer->out;
    out_reserve(out, NUMBER_WIDTH + 2); /* so that `used` does not start over */
    size_t before = out->used;
    out_char(out, ' ');
    out_int(out, magnitude);
    writer->column += out->used - before;
}

static void put_sum(LpWriter *writer, const Term *terms, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const Var *var = &writer->model->vars.items[terms[i].var];
        int64_t coefficient = terms[i].coefficient;
        if (make_room(writer, var->name_length, LINE_WIDTH) || i > 0 || coefficient < 0) {
            put(writer, coefficient < 0 ? " -" : " +", 2);
        }
        if (coefficient != 1 && coefficient != -1) {
            put_coefficient(writer, coefficient < 0 ? -coefficient : coefficient);
        }
        put(writer, " ", 1);
        put(writer, var->name, var->name_length);
    }
}

/* No dialect but lp_solve's takes an empty objective, so the first variable stands in at no cost.
 */
static void put_objective(LpWriter *writer, const char *label) {
    const Model *model = writer->model;
    assert(model->vars.count > 0);
    put_text(writer, label);
    if (model->objective.count > 0) {
        put_sum(writer, model->objective.items, model->objective.count);
    } else {
        put_sum(writer, &(Term){0, 0}, 1);
    }
    end_statement(writer);
}

static void put_rows(LpWriter *writer) {
    static const char *const senses[] = {
        [AT_MOST] = " <= ", [AT_LEAST] = " >= ", [EXACTLY] = " = "};
    const Model *model = writer->model;
    size_t comment = 0;
    for (size_t i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.items[i];
        assert(row->term_count > 0 && row->guard_count <= 1 && !row->or_next);
        write_topic(model, i, &comment, writer->comment, writer->out);
        put(writer, " ", 1);
        writer->column += write_row_name(row, writer->out);
        put(writer, ":", 1);
        if (row->guard_count > 0) {
            Literal guard = row_guards(model, row)[0];
            put(writer, " ", 1);
            put_text(writer, model->vars.items[guard.var].name);
            put_text(writer, guard.value ? " = 1 ->" : " = 0 ->");
        }
        put_sum(writer, row_terms(model, row), row->term_count);
        out_str(writer->out, senses[row->sense]);
        out_int(writer->out, row->bound);
        end_statement(writer);
    }
}

static void put_bounds(LpWriter *writer) {
    for (size_t i = 0; i < writer->model->vars.count; i++) {
        const Var *var = &writer->model->vars.items[i];
        if (!var->is_binary) {
            out_char(writer->out, ' ');
            out_int(writer->out, var->lower);
            out_str(writer->out, " <= ");
            out_str(writer->out, var->name);
            out_str(writer->out, " <= ");
            out_int(writer->out, var->upper);
            end_statement(writer);
        }
    }
}

/* Lists the binaries or the other integers, if there are any. */
static void put_declaration(LpWriter *writer, bool binaries, const char *keyword,
                            const char *separator) {
    bool any = false;
    for (size_t i = 0; i < writer->model->vars.count; i++) {
        const Var *var = &writer->model->vars.items[i];
        if (var->is_binary == binaries && !var->is_relaxed) {
            out_str(writer->out, any ? separator : keyword);
            make_room(writer, any ? var->name_length : 0, LIST_WIDTH);
            put(writer, " ", 1);
            put(writer, var->name, var->name_length);
            any = true;
        }
    }
    if (any) {
        end_statement(writer);
    }
}

void write_cplex_lp(const Model *model, Out *out) {
    LpWriter writer = {model, out, "\\", "\n", 0};
    write_heading(model, writer.comment, out);
    out_str(out, "Minimize\n");
    put_objective(&writer, " obj:");
    out_str(out, "Subject To\n");
    put_rows(&writer);
    out_str(out, "Bounds\n");
    put_bounds(&writer);
    put_declaration(&writer, false, "Generals\n", "");
    put_declaration(&writer, true, "Binaries\n", "");
    out_str(out, "End\n");
}

void write_lpsolve_lp(const Model *model, Out *out) {
    assert(model->guards.count == 0);
    LpWriter writer = {model, out, "//", ";\n", 0};
    write_heading(model, writer.comment, out);
    put_objective(&writer, "min:");
    put_rows(&writer);
    write_comment(writer.comment, "Bounds.", out);
    put_bounds(&writer);
    put_declaration(&writer, false, "int", ",");
    put_declaration(&writer, true, "bin", ",");
}
