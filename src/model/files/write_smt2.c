/* SMT-LIB2. Guards and "or" stay as they are, and binaries are Bools. */
#include "model/core/inspect.h"
#include "model/files/write_text.h"

static void put_number(Out *out, int64_t number) {
    out_str(out, number < 0 ? "(- " : "");
    out_int(out, number < 0 ? -number : number);
    out_str(out, number < 0 ? ")" : "");
}

static void put_term(const Model *model, Term term, Out *out) {
    const Var *var = &model->vars.items[term.var];
    if (var->is_binary) {
        out_str(out, "(ite ");
        out_str(out, var->name);
        out_char(out, ' ');
        put_number(out, term.coefficient);
        out_str(out, " 0)");
    } else if (term.coefficient == 1) {
        out_str(out, var->name);
    } else {
        out_str(out, "(* ");
        put_number(out, term.coefficient);
        out_char(out, ' ');
        out_str(out, var->name);
        out_char(out, ')');
    }
}

static void put_sum(const Model *model, const Term *terms, size_t count, Out *out) {
    if (count == 0) {
        out_char(out, '0');
        return;
    }
    /* Difference logic knows x - y only in that form. */
    bool subtract = count == 2 && terms[1].coefficient < 0;
    out_str(out, count == 1 ? "" : subtract ? "(- " : "(+ ");
    for (size_t i = 0; i < count; i++) {
        Term term = terms[i];
        term.coefficient *= subtract && i == 1 ? -1 : 1;
        out_str(out, i > 0 ? " " : "");
        put_term(model, term, out);
    }
    out_str(out, count == 1 ? "" : ")");
}

static void put_comparison(const Model *model, const Row *row, Out *out) {
    static const char *const senses[] = {
        [AT_MOST] = "(<= ", [AT_LEAST] = "(>= ", [EXACTLY] = "(= "};
    if (row->term_count == 0) {
        out_str(out, empty_row_holds(row) ? "true" : "false");
        return;
    }
    out_str(out, senses[row->sense]);
    put_sum(model, row_terms(model, row), row->term_count, out);
    out_char(out, ' ');
    put_number(out, row->bound);
    out_char(out, ')');
}

/* All guards as one formula, or with `negate` its opposite. */
static void put_guards(const Model *model, const Row *row, bool negate, Out *out) {
    bool several = row->guard_count > 1;
    out_str(out, !several ? "" : negate ? "(or " : "(and ");
    for (uint32_t i = 0; i < row->guard_count; i++) {
        Literal guard = row_guards(model, row)[i];
        out_str(out, i > 0 ? " " : "");
        out_str(out, guard.value == negate ? "(not " : "");
        out_str(out, model->vars.items[guard.var].name);
        out_str(out, guard.value == negate ? ")" : "");
    }
    out_str(out, several ? ")" : "");
}

static void put_formula(const Model *model, const Row *row, Out *out) {
    bool guarded = row->guard_count > 0;
    if (guarded && row->term_count == 0 && !row->or_next && !empty_row_holds(row)) {
        put_guards(model, row, true, out);
        return;
    }
    if (guarded) {
        out_str(out, "(=> ");
        put_guards(model, row, false, out);
        out_char(out, ' ');
    }
    out_str(out, row->or_next ? "(or " : "");
    put_comparison(model, row, out);
    if (row->or_next) {
        out_char(out, ' ');
        put_comparison(model, row + 1, out);
        out_char(out, ')');
    }
    out_str(out, guarded ? ")" : "");
}

static void put_declaration(const Var *var, Out *out) {
    out_str(out, "(declare-const ");
    out_str(out, var->name);
    out_str(out, var->is_binary ? " Bool)\n" : " Int)\n");
    if (!var->is_binary) {
        out_printf(out, "(assert (and (>= %s ", var->name);
        put_number(out, var->lower);
        out_printf(out, ") (<= %s ", var->name);
        put_number(out, var->upper);
        out_str(out, ")))\n");
    }
}

void write_smt2(const Model *model, Out *out) {
    write_heading(model, ";", out);
    out_str(out, "(set-option :produce-models true)\n");
    out_printf(out, "(set-logic %s)\n", model_is_difference_logic(model) ? "QF_IDL" : "QF_LIA");
    for (size_t i = 0; i < model->vars.count; i++) {
        put_declaration(&model->vars.items[i], out);
    }
    size_t comment = 0;
    for (size_t i = 0; i < model->rows.count; i += 1 + (size_t)model->rows.items[i].or_next) {
        write_topic(model, i, &comment, ";", out);
        out_str(out, "(assert ");
        put_formula(model, &model->rows.items[i], out);
        out_str(out, ")\n");
    }
    if (model->objective.count > 0) {
        write_comment(";",
                      "Only Z3 knows minimize and get-objectives. Others find a plan without them.",
                      out);
        out_str(out, "(minimize ");
        put_sum(model, model->objective.items, model->objective.count, out);
        out_str(out, ")\n");
    }
    out_str(out, "(check-sat)\n(get-model)\n");
    out_str(out, model->objective.count > 0 ? "(get-objectives)\n" : "");
}
